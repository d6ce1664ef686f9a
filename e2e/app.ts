// One set of tests drives both hosts: the `browser` project through `assay serve`, and `desktop` through Electron.
import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { removeTemporaryFiles, temporaryFile, temporaryFolder } from '../src/testing/files.ts';
import { launchBrowser, startInBrowser } from './browser-host.ts';
import { startOnDesktop } from './desktop/desktop-host.ts';

export { expect };

export function withActions(host) {
  const { page } = host;
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const cells = (column) => page.locator(`.ag-cell[col-id="${column}"]`);
  const app = {
    ...host,
    button,
    status: page.locator('.status-bar'),
    rowsShown: page.getByLabel('Rows shown'),
    tab: (name) => page.getByRole('tab', { name }).click(),
    choose: (name) => page.getByRole('radio', { name }).click(),
    cell: (position, column) => page.locator(`[row-index="${position}"]`).locator(cells(column)),

    /** A column's cells from the top of the grid down; `column` is its position, or `row` for the row numbers. */
    column: (column) =>
      cells(column).evaluateAll((all) =>
        all
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((cell) => cell.textContent),
      ),
    expectColumn: (column, texts) => expect.poll(() => app.column(column)).toEqual(texts),

    /** A real drag from outside the page, so each file has its path. */
    async drop(...files) {
      await page.locator('main').waitFor();
      const session = await page.context().newCDPSession(page);
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', {
          type,
          x: 600,
          y: 300,
          data: { items: [], files, dragOperationsMask: 1 },
        });
      }
    },
    async open(content, name = 'data.csv') {
      const path = temporaryFile(content, name);
      await app.drop(path);
      await app.loaded(name);
      return path;
    },
    loaded: (name) =>
      expect(page.getByRole('list', { name: 'Open files' }).getByRole('button', { name })).toContainText([/rows? ·/], {
        timeout: 90_000,
      }),
    saving: async (action) => readFileSync(await host.savedPath(action), 'utf8'),
    async pickColumns(label, ...names) {
      await button(new RegExp(`^${label}(: .*)?$`))
        .and(page.locator('.pick-more'))
        .click();
      for (const name of names) await page.getByRole('checkbox', { name, exact: true }).click();
      await page.keyboard.press('Escape');
    },
    /** Each row of a table's body, as the texts of its cells. */
    expectTable: (name, rows) =>
      expect
        .poll(() =>
          page
            .getByRole('table', { name })
            .locator('tbody tr')
            .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent))),
        )
        .toEqual(rows),
    async enter(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
    async typeQuery(text) {
      await page.getByRole('textbox', { name: 'Query' }).focus();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.press('Backspace');
      await page.keyboard.insertText(text);
    },
    /** Runs the palette's first match. */
    async command(text) {
      await page.keyboard.press('ControlOrMeta+k');
      await page.getByRole('combobox', { name: /command/ }).fill(text);
      await page.keyboard.press('Enter');
      await page.getByRole('combobox', { name: /command/ }).waitFor({ state: 'detached' });
      // The command runs once the palette has given back the focus.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    },
    async columnMenu(name, item) {
      await button(`Menu for ${name}`).click();
      if (item) await page.getByRole('dialog').getByRole('button', { name: item }).click();
    },
  };
  return app;
}

export const test = base.extend({
  sharedBrowser: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use, { project }) => {
      const browser = project.name === 'browser' ? await launchBrowser() : undefined;
      await use(browser);
      await browser?.close();
      removeTemporaryFiles();
    },
    { scope: 'worker' },
  ],

  /** Starts Assay; a second start in one test finds the first one's cache and settings. Any page error fails the test. */
  start: async ({ sharedBrowser }, use) => {
    const home = temporaryFolder();
    const errors = [];
    let host;
    await use(async (files = [], env = {}) => {
      await host?.stop();
      host = await (sharedBrowser ? startInBrowser(sharedBrowser, home, files, env) : startOnDesktop(home, files, env));
      host.page.setDefaultTimeout(20_000);
      host.page.on('pageerror', (error) => errors.push(error.stack));
      host.page.on(
        'console',
        (message) => /Content Security Policy|AG Grid/.test(message.text()) && errors.push(message.text()),
      );
      return { ...withActions(host), home };
    });
    await host?.stop();
    expect(errors).toEqual([]);
  },

  app: async ({ start }, use) => use(await start()),
});
