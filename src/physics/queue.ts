// Draws how long a PTP message waits behind other traffic at an egress port.
import { draw } from './distribution.ts';
import type { RandomStream } from './random.ts';
import type { Distribution } from './specs.ts';

/** An egress port that also sends other traffic, whose frames come at random (an M/G/1 queue). */
export interface LoadedPort {
  readonly rateBitsPerS: number;
  /** The share of the time that the other traffic keeps the link busy, below 1. */
  readonly load: number;
  /** Each entry is as likely as any other. */
  readonly frameBytes: readonly number[];
  /** Of PTP against the other traffic. No frame is preempted. */
  readonly priority: 'high' | 'same' | 'low';
}

/** What a message waits for at one port. */
export type QueueSpec = LoadedPort | { readonly delayNs: Distribution };

/** The preamble, the start delimiter and the gap between frames. */
const OVERHEAD_BYTES = 20;

/** The wait of each message at a port, as a pure function of its key. Waits are independent of each other. */
export class Queue {
  /** How long each size of frame holds the link. */
  private readonly framesNs: readonly number[];
  private readonly allFramesNs: number;

  constructor(private readonly spec: QueueSpec) {
    this.framesNs =
      'load' in spec ? spec.frameBytes.map((bytes) => (8e9 * (bytes + OVERHEAD_BYTES)) / spec.rateBitsPerS) : [];
    this.allFramesNs = this.framesNs.reduce((sum, ns) => sum + ns, 0);
  }

  /** `load` takes the place of the spec's own, as while a fault lasts. */
  waitNs(stream: RandomStream, index: number, load?: number): number {
    const { spec } = this;
    if (!('load' in spec)) return draw(spec.delayNs, stream, index);
    const busy = load ?? spec.load;
    let draws = 0;
    const uniform = () => stream.uniform(index, draws++);
    if (spec.priority === 'high') return uniform() < busy ? this.restOfFrameNs(uniform()) : 0;

    // By the Pollaczek-Khinchine formula, the work in the queue is the sum of a geometric number of rests of frames.
    let waitNs = 0;
    while (uniform() < busy) waitNs += this.restOfFrameNs(uniform());
    if (spec.priority === 'same' || waitNs === 0) return waitNs;

    // Frames that come meanwhile go first too.
    const meanGapNs = this.allFramesNs / this.framesNs.length / busy;
    const gapNs = () => -meanGapNs * Math.log(uniform());
    for (let atNs = gapNs(); atNs < waitNs; atNs += gapNs()) {
      waitNs += this.framesNs[Math.floor(uniform() * this.framesNs.length)] as number;
    }
    return waitNs;
  }

  /** What is left of the frame on the link at a random moment. A long frame is the likelier to be met. */
  private restOfFrameNs(uniform: number): number {
    let restNs = uniform * this.allFramesNs;
    for (const frameNs of this.framesNs) {
      if (restNs <= frameNs) break;
      restNs -= frameNs;
    }
    return restNs;
  }
}
