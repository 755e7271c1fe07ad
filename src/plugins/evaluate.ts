import { messageOf } from '../errors.ts';
import { importModule } from '../import-module.ts';
import { escaped, refuse } from '../refusal.ts';
import type { Plugin } from './plugin.ts';
import type { PluginSource } from './source.ts';

function adviceFor(error: unknown, { name }: PluginSource): string {
  if (name.endsWith('ts') && error instanceof SyntaxError) return '. Compile TypeScript to JavaScript first';
  if (/\b(module|exports|require) is not defined/.test(messageOf(error))) return '. Write an ES module, with `export`';
  return '';
}

/**
 * Runs a plug-in's module from its text, not from its path. It can then import only Node's own modules, so that its
 * hash covers all of the user's code.
 */
export async function evaluate(source: PluginSource): Promise<Plugin> {
  const url = `data:text/javascript;base64,${Buffer.from(source.code).toString('base64')}`;
  try {
    const exported = (await importModule(url)) as Plugin & { default?: Plugin };
    return { ...exported.default, ...exported };
  } catch (error) {
    const reason = /module specifier|resolve/i.test(messageOf(error))
      ? 'it imports another file or a package. A plug-in is one file, so bundle it, as with `esbuild --bundle --format=esm`'
      : messageOf(error).replaceAll(url, source.name) + adviceFor(error, source);
    return refuse(`--plugin ${source.name}`, escaped(reason));
  }
}
