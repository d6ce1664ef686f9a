import { expect, test } from './app.ts';

// biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
test.beforeEach(({}, { project }) => test.skip(project.name !== 'browser', 'The view is saved over HTTP'));

/** Every field that version 0.1.0 saves, each with a value that is not its first. */
const viewOn = (city) => ({
  tab: 'columns',
  layout: 'vertical',
  query: { filters: [{ op: 'notNull', column: city }], sort: [{ column: city, descending: true }], search: 'o' },
  position: 1,
  showsRecord: true,
  recordCount: 2,
  truncate: 20,
  pinned: [city],
  hidden: ['n'],
  widths: [['n', 222]],
  onlyNulls: true,
  key: [city],
  cast: { column: city, to: 'date' },
  columnsPage: 'groups',
  group: { by: [city], sums: ['n'], nulls: [city], havingAbove: 1, order: 'key' },
  sqlText: 'SELECT 42',
  findingsPage: 'asSpark',
  castsPage: 'values',
  comparePage: 'join',
  dismissed: ['A notice'],
});

test('a view saved by version 0.1.0 comes back whole, and follows a renamed column', async ({ app }) => {
  const { page } = app;
  const firstSave = page.waitForResponse('**/call/view.save?*');
  await app.open('city,n\nOslo,2\nRome,1\nOslo,5\n');
  const url = (await firstSave).url();
  const dataset = async () => (await app.call('workspace.get')).datasets[0];
  const { id } = await dataset();
  const send = (name, input) => page.request.post(url.replace('view.save', name), { data: { id, ...input } });
  // The page saves its own view as it closes, so it must be gone before the old view is put in.
  await page.goto('about:blank');
  await send('view.save', { view: viewOn('city') });
  await page.goto(url.replace('call/view.save', ''));

  await app.expectTable('Groups', [['Oslo', '2', '7', '3.5', '0', '2']]);
  const pages = { Findings: 'As Spark reads it', Casts: 'Values typed in', Compare: 'A join' };
  for (const [tab, name] of Object.entries(pages)) {
    await app.tab(tab);
    await expect(page.getByRole('radio', { name })).toBeChecked();
  }
  await app.tab('SQL');
  await expect(page.getByRole('radio', { name: 'SQLite' })).toBeChecked();
  await send('spec.editColumn', { column: 'city', name: 'town' });
  await expect.poll(async () => (await dataset()).savedView).toEqual({ ...viewOn('town'), tab: 'sql' });
});
