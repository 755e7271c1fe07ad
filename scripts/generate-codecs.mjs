// protobufjs parses the .proto file and generates its codecs as a process starts, which costs each of a hundred
// nodes time and 2 MB. This esbuild plug-in has pbjs generate them once, in place of message-types.ts.
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { pbjs } from 'protobufjs-cli';

const UNUSED = ['create', 'verify', 'delimited', 'typeurl', 'comments'];
const FLAGS = ['--target', 'static-module', '--wrap', 'esm', ...UNUSED.map((part) => `--no-${part}`)];

export const generateCodecs = {
  name: 'generate-codecs',
  setup(build) {
    build.onLoad({ filter: /protocol[\\/]message-types\.ts$/ }, async ({ path }) => {
      const code = await promisify(pbjs.main)([...FLAGS, join(dirname(path), 'ptpemu.proto')]);
      return { contents: `${code}\nexport const typeOf = (name) => ptpemu[name];` };
    });
  },
};
