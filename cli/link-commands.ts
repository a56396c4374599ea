import { Option, type Command } from 'commander';

export function addShareCommands(share: Command): void {
  const load = (): Promise<typeof import('./commands/share')> => import('./commands/share');
  share
    .command('create [item]')
    .description('print a new link to an item, a text or a file')
    .option('--text', 'share the text on standard input')
    .option('--file <file>', 'share a file of up to 100 MB')
    .option('--expires <time>', 'from 1m to 30d', '7d')
    .option('--views <count>', 'from 1 to 1000, or unlimited', '1')
    .option('--passphrase', 'the reader needs a passphrase too')
    .option('--with-code', "include the setup key of the item's one-time code")
    .option('--name <name>', 'what to call it in your list')
    .option('--vault <name>', 'look only in this vault')
    .option('--json', 'print JSON')
    .action(async (item, options) => (await load()).create(item, options));
  share
    .command('list', { isDefault: true })
    .description('list your links, with their views and expiry')
    .option('--json', 'print a JSON array')
    .action(async (options) => (await load()).list(options));
  share
    .command('url <id>')
    .description('print a link again')
    .action(async (id) => (await load()).url(id));
  share
    .command('revoke <id>')
    .description('end a link at once')
    .action(async (id) => (await load()).revoke(id));
  share
    .command('open <link>')
    .description('use one view of a link, or of the one on standard input with -; needs no account')
    .option('--output <file>', 'a file that does not exist yet')
    .option('--json', 'print a text or an item as JSON')
    .action(async (link, options) => (await import('./commands/open-link')).open(link, options));
}

export function addTrapCommands(trap: Command): void {
  const load = (): Promise<typeof import('./commands/trap')> => import('./commands/trap');
  trap
    .command('add [title]')
    .description('add a trap to your items, and print its id')
    .addOption(new Option('--kind <kind>', 'what it passes for').choices(['login', 'link', 'api-key']).default('login'))
    .option('--username <name>', "a login's username (default: your email address)")
    .option('--alert <email>', 'whom to mail (default: you)')
    .option('--vault <name>', 'the vault to add to (default: your first)')
    .action(async (title, options) => (await load()).add(title, options));
  trap
    .command('list', { isDefault: true })
    .description('list your traps, with their hits')
    .option('--json', 'print a JSON array')
    .action(async (options) => (await load()).list(options));
  trap
    .command('rm <id>')
    .description('delete a trap, and move its item to the trash')
    .action(async (id) => (await load()).remove(id));
}
