import { describe, expect, test } from '@jest/globals';
import { bitwardenExport, CHROME_HEADER, read } from './samples';

describe('a table that a spreadsheet has spoilt', () => {
  test.each(['"Fig,https://fig.example,bo,""s3,cret"","', 'Fig;https://fig.example;bo;s3cret;;,,,,'])(
    'a whole row in one cell is skipped: %s',
    async (row) => {
      const report = await read(`${CHROME_HEADER}\n${row}\n"Salt, pepper, oil, and more"\n`);
      expect(report.skipped).toEqual([{ where: 'line 2', reason: expect.stringContaining('first cell') }]);
      expect(report.items).toMatchObject([{ title: 'Salt, pepper, oil, and more' }]);
    },
  );

  test.each([';', '\t'])('a %j that fills up the lines does not join a password', async (filler) => {
    const header = `name,url,username,password${filler}\n`;
    await expect(read(`${header}Fig,,bo,s3cret${filler}\n`)).rejects.toThrow('second kind of separator');
    expect((await read(`${header}Fig,,bo,s3cret\n`)).items).toMatchObject([{ password: 's3cret' }]);
  });

  test.each(['#NAME?', '4.20042E+15'])('the password %s is kept, with a warning', async (password) => {
    expect(await read(`${CHROME_HEADER}\nFig,,bo,${password},\n`)).toMatchObject({
      items: [{ password }],
      warnings: [expect.stringContaining('spreadsheet')],
    });
  });
});

test('Keeper’s table is known even if the usernames look stronger than the passwords', async () => {
  expect(await read('"","Fig","Bo_77","plum","https://fig.example","",""\n')).toMatchObject({
    format: 'keeper-csv',
    items: [{ title: 'Fig', username: 'Bo_77', password: 'plum' }],
  });
});

describe('JSON that would fill the memory is refused before it is parsed', () => {
  test('a list that is too long', async () => {
    const fields = new Array(250_001).fill(1);
    await expect(read(bitwardenExport([{ type: 1, name: 'Fig', fields }]))).rejects.toThrow('250,000');
  });

  test('too many lists', async () => {
    await expect(read(`[${`[${'[],'.repeat(100_000)}[]],`.repeat(100)}[]]`)).rejects.toThrow('too many parts');
  }, 60_000);
});
