import { InputError } from '../../errors';
import type { DoseSettings } from '../../evaluate/dose-settings';
import { lungWarnings } from '../../evaluate/organ-names';
import { DEFAULT_GOALS, describeMatch, OrganFinder, type TemplateName } from '../../evaluate/templates';
import { AUTO_BODY } from '../../patient/auto-body';
import { findStructure } from '../../patient/roles';
import type { StructureSummary } from '../../patient/summary';
import type { Settings } from '../../settings/settings';
import { quoted } from '../../text';

type Dose = Settings['dose'];
type GivenDose = Omit<Dose, 'goals' | 'endpoints'> & Partial<Dose> & { readonly template?: TemplateName };

/** Expands a goal template and the default NTCP endpoints, and matches every name to a structure. */
export function bindDose(
  { template, ...given }: GivenDose,
  structures: readonly StructureSummary[],
  roles: Pick<DoseSettings, 'target' | 'body'>,
): { dose: Dose; goalWarnings: string[] } {
  const finder = new OrganFinder(structures, roles, given.structures);
  const match = template && finder.goalsOf(template);
  const goals = match ? [...match.goals, ...(given.goals ?? [])] : (given.goals ?? DEFAULT_GOALS);
  const endpoints = given.endpoints ?? finder.endpoints();

  const made = roles.body === AUTO_BODY ? [AUTO_BODY] : [];
  const find = (name: string, role: string): string =>
    made.includes(name) ? name : findStructure(structures, name, role).name;
  const derived = finder.derived.map(({ name, union, marginMm, minus }) => {
    if (made.includes(name) || structures.some((structure) => structure.name === name))
      throw new InputError(`The derived structure ${quoted(name)} has the name of another. Rename it.`);
    const findAll = (names: readonly string[]): string[] => names.map((part) => find(part, `part of ${quoted(name)},`));
    const bound = { name, union: findAll(union), marginMm, minus: findAll(minus) };
    made.push(name);
    return bound;
  });
  return {
    dose: {
      ...given,
      structures: derived,
      objectives:
        given.objectives?.map((own) => ({ ...own, structure: find(own.structure, "objective's structure") })) ?? null,
      goals: goals.map((own) => ({ ...own, structure: own.structure && find(own.structure, "goal's structure") })),
      alphaBetas: given.alphaBetas.map((own) => ({ ...own, structure: find(own.structure, 'structure with an α/β') })),
      endpoints: endpoints.map((own) => ({ ...own, structure: find(own.structure, "endpoint's structure") })),
    },
    goalWarnings: [...(template && match ? [describeMatch(template, match)] : []), ...lungWarnings(structures)],
  };
}
