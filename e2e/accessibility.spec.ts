import { readFileSync } from 'node:fs';
import { SAMPLE } from '../src/testing/command.ts';
import { SPARK_REPORT } from '../src/testing/fake-python.ts';
import { temporaryFile } from '../src/testing/files.ts';
import { expect, test } from './app.ts';
import { faultsIn } from './axe.ts';

/** Each is reached by its command, and then by any further steps. */
const VIEWS = {
  Rows: () => {},
  'Show or hide the record': (app) => app.page.getByRole('complementary', { name: 'Record' }).waitFor(),
  'Find a column': (app) => app.page.getByRole('dialog').waitFor(),
  'Find in the file': (app) => app.enter('Find in the file', 'SFO'),
  'Switch between wide and vertical': () => {},
  Columns: (app) =>
    app.page
      .getByRole('main')
      .getByRole('button', { name: /^delay/ })
      .first()
      .click(),
  'Group by': (app) => app.pickColumns('Group by', 'carrier'),
  'Count words': () => {},
  Findings: () => {},
  'As Spark reads it': () => {},
  Rules: () => {},
  Schema: () => {},
  'Schema from a record': () => {},
  Keys: (app) => app.page.getByRole('checkbox', { name: /carrier/ }).check(),
  'Find keys': () => {},
  Casts: () => {},
  'Cast values that you type': () => {},
  'Try a range filter': () => {},
  Compare: () => {},
  'Check a join': () => {},
  'Dry-run a write': () => {},
  SQL: (app) => app.button(/^Run/).click(),
  'Derive a column': () => {},
  'List malformed rows': () => {},
  'Read options': () => {},
  'Export a report': () => {},
  'Export rows': () => {},
  'Run on Spark': () => {},
  Settings: () => {},
};

test('axe finds no serious fault in any view, light or dark', async ({ start }) => {
  test.setTimeout(300_000);
  const faults = [];
  const look = async ({ page }, name) => faults.push(...(await faultsIn(page, name)));

  const app = await start();
  await app.button('Try a sample').waitFor();
  await look(app, 'Welcome');
  await app.drop(temporaryFile('', 'empty.csv'));
  await app.page.getByRole('alert').waitFor();
  await look(app, 'A file that failed');
  await app.button('Close empty.csv').click();
  await app.open(readFileSync(SAMPLE, 'utf8').replace('SFO', 'OAK'), 'yesterday.csv');
  await app.open(readFileSync(SAMPLE), 'today.csv');
  for (const [name, steps] of Object.entries(VIEWS)) {
    await app.command(name);
    await steps(app);
    await look(app, name);
    if (await app.page.getByRole('dialog').isVisible()) await app.page.keyboard.press('Escape');
  }
  await app.drop(SPARK_REPORT);
  await app.page.getByRole('tab', { name: 'Rules' }).waitFor();
  for (const name of ['Columns', 'Keys', 'Casts', 'Rules']) {
    await app.tab(name);
    await look(app, `A report's ${name}`);
  }
  await app.page.keyboard.press('ControlOrMeta+k');
  await look(app, 'The palette');
  expect(faults.slice(0, 20)).toEqual([]);
});
