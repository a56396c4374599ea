import type { Importer } from '../../importer';
import { chromeCsv } from './chrome-csv';

export const TEXT_IMPORTERS: Importer[] = [chromeCsv];
