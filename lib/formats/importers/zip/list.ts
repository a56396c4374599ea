import type { Importer } from '../../importer';

export const ZIP_IMPORTERS: Importer[] = [];
