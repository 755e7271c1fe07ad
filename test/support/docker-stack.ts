import { ENGINE_NEEDS } from './docker-engine.ts';
import { STAND_INS } from './docker-images.ts';

export const STACK_NEEDS = { ...ENGINE_NEEDS, tools: [...ENGINE_NEEDS.tools, 'prometheus', 'promtool', 'wget'] };

/** Drives a stack file on a test engine, as the project `ptpemu`, with stand-ins for the base images. */
export function composeStack(engine, file, env = {}) {
  const compose = (...args) =>
    engine.docker(['compose', '--project-name', 'ptpemu', '--file', file, ...args], {
      env: { ...engine.env, ...STAND_INS, ...env },
    });
  const containerOf = (service) => `ptpemu-${service}-1`;
  return {
    compose,
    containerOf,
    inspect: async (service) => JSON.parse((await engine.docker(['inspect', containerOf(service)])).stdout)[0],
    /** Grafana has no stand-in. */
    async upWithoutGrafana() {
      const services = (await compose('config', '--services')).stdout.split('\n');
      await compose('up', '--detach', ...services.filter((service) => service !== 'grafana'));
    },
  };
}

/** The HTTP API of a Prometheus that is published on the engine's loopback. */
export function prometheusOf(engine, port = 9090) {
  async function api(path, parameters = {}) {
    const url = `http://127.0.0.1:${port}/api/v1/${path}?${new URLSearchParams(parameters)}`;
    return JSON.parse(await engine.get(url, ['--globoff'])).data;
  }
  const query = async (expression) => (await api('query', { query: expression })).result;
  /** The value of an expression that has one series, or undefined. */
  const value = async (expression) => (await query(expression)).map((series) => Number(series.value[1]))[0];
  return { api, query, value };
}
