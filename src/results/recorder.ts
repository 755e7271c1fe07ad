// Records a run, simulated or live: its statistics, its summary and its files.
import type { ClockReading, LogLine, Sample, StateChange } from '../device/contract.ts';
import type { PluginRecord } from '../plugins/source.ts';
import { faultToDocument } from '../scenario/compile/faults.ts';
import type { Scenario } from '../scenario/load/load.ts';
import type { Fault, Network } from '../scenario/model.ts';
import { formatDuration } from '../scenario/units.ts';
import { noticeOnStderr } from './files/out-folder.ts';
import { RunFiles } from './files/run-files.ts';
import { versionsOf } from './files/version.ts';
import { evidenceOf, recordedOf } from './limits/evidence.ts';
import { limitsOf } from './limits/limits.ts';
import { verdictOf } from './limits/verdict.ts';
import { RunStatistics } from './statistics/run-statistics.ts';
import { ticksKeepStep } from './statistics/ticks.ts';
import { type Summary, seconds } from './summary.ts';
import { oscillatorCycleNs } from './time-scales.ts';

interface RecorderOptions {
  readonly out?: string;
  readonly mode: 'run' | 'simulate';
  readonly plugins?: readonly PluginRecord[];
  /** Told when other results in `out` are moved aside. By default, that goes to stderr. */
  readonly onNotice?: (text: string) => void;
}

/** Gathers a run's samples into its summary, and into its files if it has a folder. */
export class RunRecorder {
  /** The model time of the latest sample so far. */
  sampledNs = -Infinity;
  private readonly statistics: RunStatistics;
  private readonly files: RunFiles | undefined;
  private readonly liveFaults: Fault[] = [];
  private readonly plannedEndNs: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly network: Network,
    private readonly options: RecorderOptions,
  ) {
    this.statistics = new RunStatistics(network);
    this.plannedEndNs = network.startNs + (network.durationNs ?? Infinity);
    const { out, onNotice = noticeOnStderr } = options;
    if (out !== undefined)
      this.files = new RunFiles(out, scenario, network, this.summary(network.startNs, true), onNotice);
  }

  /** Samples must be in order for each node. Throws a RunError, once, if the disk is full: call `finish` after it. */
  sample(sample: Sample): void {
    if (sample.timeNs > this.plannedEndNs) return;
    if (sample.timeNs > this.sampledNs) this.sampledNs = sample.timeNs;
    this.statistics.sample(sample);
    this.files?.samples.add(sample);
  }

  /** For samples from after the run's end, which belong in its file and not in its statistics. */
  writeOnly(samples: readonly Sample[]): void {
    for (const sample of samples) if (sample.timeNs <= this.plannedEndNs) this.files?.samples.add(sample);
  }

  stateChange(change: StateChange): void {
    if (change.timeNs <= this.plannedEndNs) this.statistics.stateChange(change);
  }

  /** Nothing is known of the node from this time until a new process reports its state. */
  processLost(node: number, timeNs: number): void {
    if (timeNs < this.plannedEndNs) this.statistics.processLost(node, timeNs);
  }

  /** In order with its node's samples and changes. */
  clockReading(reading: ClockReading): void {
    if (reading.timeNs <= this.plannedEndNs) this.statistics.clockReading(reading);
  }

  log(line: LogLine): void {
    this.files?.logs.add(line);
  }

  /** Takes a fault that the scenario does not list. */
  addFault(fault: Fault): void {
    this.liveFaults.push(fault);
    this.statistics.addFaults([fault]);
    this.files?.changeScenario(this.scenarioAsRun(this.network.startNs));
  }

  /** `endNs` is the model time that the run reached. */
  finish(endNs: number, interrupted: boolean): Summary {
    const reachedNs = Math.max(this.network.startNs, Math.min(Math.round(endNs), this.plannedEndNs));
    try {
      this.files?.samples.close();
      this.files?.logs.write();
    } catch (error) {
      this.files?.writeSummary(this.summary(reachedNs, true));
      throw error;
    }
    const summary = this.summary(reachedNs, interrupted);
    this.files?.writeSummary(summary);
    return summary;
  }

  private summary(endNs: number, interrupted: boolean): Summary {
    const { seed, startNs, settleNs, durationNs } = this.network;
    const scenario = this.scenarioAsRun(endNs);
    const { divergence, ...findings } = this.statistics.findings(endNs);
    const timing = {
      startS: seconds(startNs),
      durationS: seconds(endNs - startNs),
      plannedDurationS: durationNs === undefined ? null : seconds(durationNs),
      settleS: seconds(settleNs),
      oscillatorCycleS: seconds(oscillatorCycleNs(this.network)),
    };
    const summary = {
      ...versionsOf(this.options.plugins),
      mode: this.options.mode,
      seed,
      interrupted,
      ...timing,
      ticksKeepStep: ticksKeepStep(this.network),
      limit: null,
      divergence,
      scenario,
      ...findings,
    };
    const network = { ...this.network, faults: [...this.network.faults, ...this.liveFaults] };
    return { ...summary, limit: verdictOf(evidenceOf(recordedOf(summary), network), limitsOf(scenario)) };
  }

  /** The scenario that replays this run: with the faults added to it, and as long as it really was. */
  private scenarioAsRun(endNs: number): Scenario {
    const { scenario } = this;
    const added = this.liveFaults.map((fault) => faultToDocument(fault, this.network));
    const durationNs = endNs - this.network.startNs;
    return {
      ...scenario,
      ...(durationNs > 0 && endNs !== this.plannedEndNs && { duration: formatDuration(durationNs) }),
      faults: [...scenario.faults, ...added],
    };
  }
}
