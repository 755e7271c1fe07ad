import { execa } from 'execa';
import { findTool } from './needs.ts';

/** For each frame that passes the display filter, the fields that it has, each as a list of its values' texts. */
export async function tsharkFields(path, fields, filter = 'ptp') {
  const args = ['-n', '-r', path, '-Y', filter, '-T', 'json', ...fields.flatMap((field) => ['-e', field])];
  const { stdout } = await execa(findTool('tshark'), args);
  return JSON.parse(stdout).map((packet) => packet._source.layers);
}

/** A display filter for the frames in which tshark finds fault. */
export const FAULTY = '_ws.malformed || _ws.expert.severity >= error';

/** Captures in a namespace, as pcapng unless `args` say otherwise. It resolves once frames are being kept. */
export async function startCapture(namespace, interfaceName, args = []) {
  const child = namespace.spawn(findTool('dumpcap'), ['-q', '-i', interfaceName, ...args, '-w', '-'], {
    buffer: { stdout: false },
  });
  const chunks = [];
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  await new Promise((resolve, reject) => {
    // dumpcap names its file once the interface is open.
    child.stderr.on('data', (text) => String(text).includes('File:') && resolve());
    child.then(({ stderr }) => reject(new Error(`dumpcap ended: ${stderr}`)));
  });
  return {
    bytes: () => Buffer.concat(chunks),
    async stop() {
      child.kill();
      await child;
      return Buffer.concat(chunks);
    },
  };
}
