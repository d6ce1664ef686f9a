// One version of Spark, in each of the ways that a job may meet it. Everything listens on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { temporaryFile, temporaryFolder } from '../../src/testing/files.ts';

const QUICK_JAVA = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
const SETTINGS = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.connect.grpc.binding.address': '127.0.0.1',
  'spark.ui.enabled': false,
  'spark.ui.showConsoleProgress': false,
  'spark.python.sql.dataFrameDebugging.enabled': false,
  'spark.sql.shuffle.partitions': 3,
  'spark.locality.wait': 0,
  'spark.driver.extraJavaOptions': QUICK_JAVA,
  'spark.executor.extraJavaOptions': QUICK_JAVA,
};

/** PySpark 3.5 comes without the server. */
export const CONNECT_PACKAGE = 'org.apache.spark:spark-connect_2.12:3.5.7';
export const connectJar = (cache) =>
  join(cache, 'ivy/jars', `${CONNECT_PACKAGE.replace(':', '_').replace(':', '-')}.jar`);

export function sparkEnvironment(version, python, more = {}) {
  const conf = temporaryFolder();
  writeFileSync(
    join(conf, 'spark-defaults.conf'),
    Object.entries({ ...SETTINGS, ...more })
      .map((pair) => `${pair.join(' ')}\n`)
      .join(''),
  );
  const home = execFileSync(python, ['-c', 'import pyspark; print(pyspark.__path__[0])'], { encoding: 'utf8' }).trim();
  return {
    SPARK_HOME: home,
    SPARK_CONF_DIR: conf,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_SCALA_VERSION: version === '4' ? '2.13' : '2.12',
    PYSPARK_PYTHON: python,
    PYTHONDONTWRITEBYTECODE: '1',
  };
}

function start(command, args, env, cwd = temporaryFolder()) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], stderr]) => ({ code, stderr }));
  return { child, ended };
}

export const sparkSubmit = (env, args, cwd = undefined) =>
  start(join(env.SPARK_HOME, 'bin/spark-submit'), args, env, cwd);

export async function fetchConnectServer(env, cache) {
  if (existsSync(connectJar(cache))) return;
  mkdirSync(dirname(connectJar(cache)), { recursive: true });
  const args = [
    '--packages',
    CONNECT_PACKAGE,
    '--conf',
    `spark.jars.ivy=${join(cache, 'ivy')}`,
    temporaryFile('', 'nothing.py'),
  ];
  const { code, stderr } = await sparkSubmit(env, args).ended;
  if (code !== 0) throw new Error(`${CONNECT_PACKAGE} could not be fetched:\n${stderr.slice(-2000)}`);
}

/** `jobs` has a job's file and its input under each name, and then any switches of `inspect` to turn on. */
export async function runInOneSession(env, master, jobs) {
  const request = temporaryFile(JSON.stringify(jobs), 'request.json');
  const { code, stderr } = await start(
    env.PYSPARK_PYTHON,
    [join(import.meta.dirname, '../oracle/jobs.py'), master, request],
    env,
  ).ended;
  if (code !== 0) throw new Error(`Spark stopped:\n${stderr.slice(-3000)}`);
  return JSON.parse(readFileSync(request, 'utf8'));
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const answers = (port) => {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect').then(
    () => !!socket.destroy(),
    () => false,
  );
};

/** A relative path is from `cwd`, and so is one that only the server can see. */
export async function startConnectServer(env, cwd, jar) {
  const port = await freePort();
  const server = sparkSubmit(
    env,
    [
      ...['--master', 'local[2]', '--class', 'org.apache.spark.sql.connect.service.SparkConnectServer'],
      ...['--conf', `spark.connect.grpc.binding.port=${port}`, ...(jar ? ['--jars', jar] : []), 'spark-internal'],
    ],
    cwd,
  );
  while (!(await answers(port))) {
    const stopped = await Promise.race([server.ended, delay(300)]);
    if (stopped) throw new Error(`The Connect server stopped:\n${stopped.stderr.slice(-3000)}`);
  }
  return { url: `sc://127.0.0.1:${port}`, stop: () => server.child.kill() && server.ended };
}
