import type { ReactElement } from 'react';
import { hasAvoidedHazard, hazardousLayers } from '../../core/io/results/cautions';
import type { PlanResult } from '../../core/io/results/plan-result';
import { isFrontUnfinished, type Suggestion } from '../../core/io/results/suggestion';
import { describeSuggestion } from '../../core/io/results/suggestion-wording';
import { isDoseGuided } from '../../core/methods/comparison';
import { layersOf } from '../../core/plan/plan';
import { countOf } from '../../core/text';
import { useDoses } from '../dose/dose-store';
import { changeGroup } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { Notice } from '../ui/Notice';
import { findDoseFront, resumeCheck } from './dose-front-actions';
import { useDoseFront } from './dose-front-store';

/** Says under the plot how far the search has come, which plan is suggested, and what to do if none is fit. */
export function SuggestionNote({
  suggestion,
  doses,
}: {
  readonly suggestion: Suggestion;
  readonly doses: readonly PlanResult[];
}): ReactElement {
  const [isSearching, isIdle] = [useDoseFront((state) => state.isSearching), useDoses(({ job }) => job === null)];
  const { plan, checked, meetsGoals } = suggestion;
  const count = countOf(doses.filter(isDoseGuided).length, 'plan');
  if (isFrontUnfinished(doses)) {
    return isSearching ? (
      <Notice tone="info">{count} so far. More are on their way.</Notice>
    ) : (
      <Notice tone="warning">
        <span className="grow">Unfinished: the search was stopped after {count}, so none is suggested.</span>
        <button onClick={() => attempt(findDoseFront)}>Run it again</button>
      </Notice>
    );
  }

  const { provenance } = plan;
  const isHindered =
    hasAvoidedHazard(provenance) && (!meetsGoals || hazardousLayers(layersOf(plan.plan), provenance).length > 0);
  const allowHazards = (): Promise<void> => {
    changeGroup('arc', { hazards: 'allow' });
    return findDoseFront();
  };
  return (
    <Notice tone={meetsGoals && !isHindered ? 'info' : 'warning'}>
      <span className="grow">
        {describeSuggestion(suggestion, doses).join(' ')}
        {!checked && (isIdle ? ' Monte Carlo has not checked it.' : ' Monte Carlo has yet to check it.')}
      </span>
      {!checked && isIdle && <button onClick={() => attempt(() => resumeCheck(suggestion))}>Check it</button>}
      {isHindered && <button onClick={() => attempt(allowHazards)}>Allow hazards</button>}
    </Notice>
  );
}
