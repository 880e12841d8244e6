#!/usr/bin/env node
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { ENGINE_NAMES } from '../core/engines/engines';
import { isInputError } from '../core/errors';
import { METHODS } from '../core/io/settings/settings-schema';
import { BUILT_IN_METHODS } from '../core/methods/methods';
import { BUILT_IN_NAMES } from '../core/phantoms/catalogue';
import { RESEARCH_NOTICE, VERSION } from '../core/product';
import { MOST_WORKERS } from '../runtime/platform';
import { compare } from './commands/compare';
import { demo } from './commands/demo';
import { dose } from './commands/dose';
import { doseFront } from './commands/dose-front';
import { inspect } from './commands/inspect';
import { plan } from './commands/plan';
import { recompute } from './commands/recompute';
import { score } from './commands/score';
import { DEFAULT_PORT, serve } from './commands/serve';
import { time } from './commands/time';
import { printNote } from './terminal';

const GREATEST_SEED = 2 ** 32 - 1;

function wholeNumber(least: number, greatest: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= greatest) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${greatest}.`);
  };
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

const program = new Command('flexi-arc')
  .description(
    `Energy layer pre-selection for proton arc therapy. With no command, serves the app.\n${RESEARCH_NOTICE}`,
  )
  .version(VERSION)
  .helpCommand(true)
  .showHelpAfterError('Add --help to see what it takes.')
  .enablePositionalOptions()
  .option('--port <number>', `where to serve the app (default: ${DEFAULT_PORT}, or a free port)`, wholeNumber(0, 65535))
  .allowExcessArguments()
  .action(async (flags: { port?: number }) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    await serve(flags);
  });

function caseCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<input...>', 'folders, zips and files that hold a CT and its RTSTRUCT')
    .option('--json', 'print one JSON value')
    .option('--patient <id>', 'where the input holds several')
    .option('--structure-set <uid or path>', 'where several fit')
    .option('--series <uid>', 'the CT, where several fit')
    .option('--phase <number>', 'where the CT holds several scans or breathing phases')
    .addOption(new Option('--frame-of-reference <rule>', 'go on although the UIDs differ').choices(['ignore']));
}

function withSettings(command: Command): Command {
  return command
    .option('--settings <file>', 'a settings file, or an exported front or plan; the flags below override it')
    .option('--target <name>', 'the structure to cover')
    .option('--body <name>', 'the outline of the patient, or "auto" for one made from the image')
    .option('--oar <name>', 'an organ to spare; repeat for more', collect)
    .option('--workers <count>', 'threads to use (default: one a core)', wholeNumber(1, MOST_WORKERS));
}

function withDose(command: Command): Command {
  return withSettings(command).option(
    '--seed <number>',
    'the same seed gives the same dose',
    wholeNumber(0, GREATEST_SEED),
  );
}

function withSearch(command: Command): Command {
  return withSettings(command)
    .option('--seed <number>', 'the same seed gives the same front', wholeNumber(0, GREATEST_SEED))
    .option('--method <name>', METHODS.join(' or '));
}

program
  .command('demo')
  .description('write a built-in case as DICOM, with its settings.json')
  .addArgument(new Argument('<case>').choices(BUILT_IN_NAMES))
  .requiredOption('--out <folder>', 'where to write it')
  .allowExcessArguments(false)
  .action(demo);

caseCommand('inspect', "list a case's series, geometry, structures and warnings").action(inspect);

withSearch(caseCommand('plan', 'find the front of delivery time against target coverage'))
  .requiredOption('--out <folder>', 'where to write front.json, and layers.csv for the suggested plan')
  .action(plan);

withSettings(caseCommand('score', 'give the time and coverage of any layer list'))
  .requiredOption('--layers <file>', 'the list, as CSV or JSON')
  .action(score);

withDose(caseCommand('dose', 'optimise the spots of a layer list, and judge its dose'))
  .requiredOption('--layers <file>', 'the list, as CSV or JSON')
  .requiredOption('--out <folder>', 'where to write dose.json, RP.dcm, RD.dcm, LET.dcm and the histograms')
  .option('--static-beams', 'write the plan as one static beam a layer, for systems that read no arc')
  .action(dose);

withDose(caseCommand('recompute', 'compute the dose of an RT Ion Plan as it is, by Monte Carlo'))
  .requiredOption('--plan <file>', 'an RT Ion Plan that Flexi-Arc has written')
  .requiredOption('--out <folder>', 'where to write dose.json, RD.dcm, LET.dcm and the histograms')
  .addOption(new Option('--engine <name>', 'the dose engine').choices(ENGINE_NAMES).default(ENGINE_NAMES.at(-1)))
  .option('--against <file>', 'an RT Dose to compare with, by the gamma test')
  .action(recompute);

withSearch(caseCommand('compare', 'compare the plans of several methods by their dose'))
  .option('--methods <kinds>', `"all", or some of ${BUILT_IN_METHODS.map(({ kind }) => kind).join(',')}`, 'all')
  .option('--layers <file>', 'a layer list to add; repeat for more', collect)
  .option('--name-patient', "put the patient's name and ID in the report")
  .requiredOption('--out <folder>', 'where to write compare.json and report.html')
  .action(compare);

withSearch(caseCommand('dose-front', 'find the front of delivery time against dose quality'))
  .requiredOption('--out <folder>', 'where to write dose-front.json, and the layers and the dose of the suggested plan')
  .action(doseFront);

program
  .command('time')
  .description('give the ideal delivery time of any layer list; needs no CT')
  .requiredOption('--layers <file>', 'the list, as CSV or JSON')
  .option('--settings <file>', 'for the machine, and a direction that the list lacks')
  .option('--json', 'print one JSON value')
  .allowExcessArguments(false)
  .action(time);

/** The shell's status for an interrupted command. */
const INTERRUPTED = 130;

process.on('SIGINT', () => {
  printNote('Stopped.');
  process.exit(INTERRUPTED);
});

try {
  await program.parseAsync();
} catch (error) {
  if (!isInputError(error)) throw error;
  printNote(`Error: ${error.message}`);
  process.exitCode = 1;
}
