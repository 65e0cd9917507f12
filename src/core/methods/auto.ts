// It chooses its own algorithms: those of core/auto for the built-in terms, and core/bundle for formulas and modules.
import { defineMethod } from './definition';

export const auto = defineMethod({ name: 'auto', summary: 'needs no tuning, and proves its answer', takes: [] });
