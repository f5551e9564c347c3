// Checks what users install: the packed tarball, and a git URL. It needs git, bash and a registry.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkDeclarations } from './declarations.mjs';

const temp = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
process.on('exit', () => rmSync(temp, { recursive: true, force: true }));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });

function installAndUse(name, source) {
  const project = join(temp, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  cpSync('test/full/package/use.mjs', join(project, 'use.mjs'));
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source);
  run(project, process.execPath, 'use.mjs');
  console.log(`Works when installed from ${name}`);
  return project;
}

run('.', 'npm', 'pack', '--silent', '--pack-destination', temp);
const tarball = join(temp, readdirSync(temp)[0]);
run('test/full', 'npx', '--no', '--', 'publint', 'run', '--strict', tarball);
run('test/full', 'npx', '--no', '--', 'attw', '--no-definitely-typed', tarball);
const project = installAndUse('a tarball', tarball);
checkDeclarations(project);

// The newest of each, so that a release that breaks us shows here first.
const runtimes = join(temp, 'runtimes');
mkdirSync(runtimes);
const allowScripts = { bun: true, deno: true };
writeFileSync(join(runtimes, 'package.json'), JSON.stringify({ private: true, allowScripts }));
run(runtimes, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', ...Object.keys(allowScripts));
const nodeFolder = execFileSync('bash', ['.ci/install', join(temp, 'node'), 'nodejs'], { encoding: 'utf8' });
const newestNode = join(nodeFolder.trim(), 'node');
cpSync('test/full/package/runtime.mjs', join(project, 'runtime.mjs'));
Object.assign(process.env, { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' });
for (const [name, ...args] of [['node'], ['bun', '--no-install'], ['deno', 'run', '--allow-all']]) {
  const binary = name === 'node' ? newestNode : join(runtimes, 'node_modules/.bin', name);
  run(project, binary, '--version');
  run(project, binary, ...args, 'runtime.mjs');
  console.log(`Works on the newest ${name}`);
}
run(project, newestNode, 'use.mjs');

// A repository of the working tree, so that uncommitted changes count too.
const repository = join(temp, 'repository');
cpSync('.', repository, {
  recursive: true,
  filter: (path) => !['.git', 'node_modules', 'dist'].includes(basename(path)),
});
run(repository, 'git', 'init', '--quiet');
run(repository, 'git', 'add', '.');
run(
  repository,
  'git',
  '-c',
  'user.name=check',
  '-c',
  'user.email=check@example.com',
  '-c',
  'commit.gpgsign=false',
  'commit',
  '--quiet',
  '-m',
  'Check',
);
installAndUse('git', `git+${pathToFileURL(repository)}`);
