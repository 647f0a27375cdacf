import { Hono } from 'hono';
import type { LevelRuleList, NewLevelRule } from '../api.js';
import { InputError } from '../errors.js';
import { createRule } from '../rules/create-rule.js';
import type { RuleStore } from '../stores/store.js';
import { readJson } from './read-json.js';

/** Every poll of `/levels` goes through all of them. */
const MAX_RULES = 1000;

/** The API of the level console. */
export function ruleRoutes(store: RuleStore): Hono {
  return new Hono()
    .get('/', async (context) => {
      const rules = (await store.list()).sort((a, b) => b.createdAt - a.createdAt);
      return context.json<LevelRuleList>({ rules });
    })
    .post('/', async (context) => {
      const rule = createRule(await readJson<NewLevelRule>(context), Date.now());
      if ((await store.list()).length >= MAX_RULES)
        throw new InputError(`there are ${MAX_RULES} rules already`);
      await store.add(rule);
      return context.json(rule, 201);
    })
    .delete('/:id', async (context) => {
      const rule = (await store.list()).find(({ id }) => id === context.req.param('id'));
      if (!rule) return context.json({ error: 'no such rule' }, 404);
      await store.remove(rule);
      return context.body(null, 204);
    });
}
