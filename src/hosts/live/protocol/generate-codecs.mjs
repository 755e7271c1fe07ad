// protobufjs parses the .proto file and generates its codecs as a process starts, which costs each of a hundred
// nodes time and 2 MB. This esbuild plug-in has it generate them once, in place of message-types.ts.
import { dirname, join } from 'node:path';
import protobuf from 'protobufjs';

const typesIn = ({ nestedArray = [] }) =>
  nestedArray.flatMap((nested) => [...(nested instanceof protobuf.Type ? [nested] : []), ...typesIn(nested)]);

const nameOf = (type) => `all[${JSON.stringify(type.fullName)}]`;

/** The generated functions expect `Reader`, `Writer`, `util`, the fields' `types` and a constructor `C` in scope. */
function codeOf(type) {
  const fields = type.fieldsArray;
  const maps = fields.filter(({ map }) => map).map(({ name }) => `this.${name} = {};`);
  return `{
    const types = [${fields.map(({ resolvedType }) => (resolvedType ? nameOf(resolvedType) : 'null'))}];
    function C() { ${maps.join(' ')} }
    ${nameOf(type)}.encode = ${protobuf.encoder(type)};
    ${nameOf(type)}.decode = ${protobuf.decoder(type)};
    ${nameOf(type)}.toObject = ${protobuf.converter.toObject(type)};
  }`;
}

export const generateCodecs = {
  name: 'generate-codecs',
  setup(build) {
    build.onLoad({ filter: /protocol[\\/]message-types\.ts$/ }, ({ path }) => {
      const types = typesIn(protobuf.loadSync(join(dirname(path), 'ptpemu.proto')).resolveAll());
      const contents = `
        import protobuf from 'protobufjs/minimal.js';
        const { Reader, Writer, util } = protobuf;
        const all = {};
        ${types.map((type) => `${nameOf(type)} = {};`).join('\n')}
        ${types.map(codeOf).join('\n')}
        export const typeOf = (name) => all['.ptpemu.' + name];`;
      return { contents };
    });
  },
};
