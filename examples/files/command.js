import { parseArgs } from 'node:util';

/** Runs `main(positionals, options)`, and prints any failure as one line. */
export async function command({ usage, needs, options }, main) {
  try {
    const { positionals, values } = parseArgs({ allowPositionals: true, options });
    if (positionals.length < needs) throw new Error(`Usage: ${usage}`);
    await main(positionals, values);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
