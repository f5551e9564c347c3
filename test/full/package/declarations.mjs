// Compiles apps that export what they get from the package. Only outside the checkout does the compiler have to
// name its types through the entry points.
import { execFileSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const COMPILERS = ['node_modules/typescript', 'test/full/node_modules/typescript-oldest'];
const PROJECTS = [
  { type: 'commonjs', module: 'node16' },
  { type: 'module', module: 'node16' },
  { type: 'module', module: 'preserve' },
];

/** `project` has the package installed. */
export function checkDeclarations(project) {
  for (const { type, module } of PROJECTS) {
    const app = join(project, `${type}-${module}`);
    cpSync('test/full/package/declarations', app, { recursive: true });
    const compilerOptions = {
      module,
      target: 'es2022',
      strict: true,
      declaration: true,
      exactOptionalPropertyTypes: true,
      esModuleInterop: true,
      outDir: 'out',
      types: [],
    };
    writeFileSync(join(app, 'package.json'), JSON.stringify({ type }));
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    for (const compiler of COMPILERS) {
      execFileSync(process.execPath, [resolve(compiler, 'bin/tsc')], { cwd: app, stdio: 'inherit' });
    }
    console.log(`Declarations compile in a ${type} project with module ${module}`);
  }
}
