import { isList, read, readText } from '../values/read';
import { definePreset } from './shared/define';
import { duplicate, invalid, malformedId } from './shared/vocabulary';

const UNAVAILABLE = new Set<unknown>(['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2034', 'P2037']);
const BAD_ID = /Malformed ObjectID|Error creating UUID|for type (?:uuid|integer|bigint)/;

/** Prisma 6 and 7. A `PrismaClientValidationError` is a query that the app built wrongly, and stays a 500. */
export const prisma = definePreset({
  name: 'prisma',
  usual: ['validation'],
  others: ['duplicate', 'notFound', 'malformedId', 'foreignKey', 'unavailable'],
  recognise({ name, code, errorCode, message, meta }) {
    if (name === 'PrismaClientInitializationError') {
      const isDown = UNAVAILABLE.has(errorCode) || String(message).includes("Can't reach database server");
      return isDown ? { failure: 'unavailable' } : undefined;
    }
    if (name !== 'PrismaClientKnownRequestError') return undefined;

    // Driver adapters, which Prisma 7 always uses, report here. The query engine reports in `meta` itself.
    const adapter = read(read(meta, 'driverAdapterError'), 'cause');
    switch (code) {
      case 'P2002':
        return duplicate(constraintFields(meta, adapter));
      case 'P2001':
      case 'P2025':
        return { failure: 'notFound' };
      case 'P2003':
      case 'P2014':
        return { failure: 'foreignKey' };
      case 'P2011':
        return invalid(constraintFields(meta, adapter)[0], 'required');
      case 'P2000':
      case 'P2020': {
        const column = readText(meta, 'column_name') ?? readText(adapter, 'column');
        return invalid(column === '(not available)' ? undefined : column, 'invalid_value');
      }
      case 'P2007':
      case 'P2023':
        return BAD_ID.test(readText(adapter ?? meta, 'message') ?? '') ? malformedId(undefined) : undefined;
      default:
        return UNAVAILABLE.has(code) ? { failure: 'unavailable' } : undefined;
    }
  },
});

function constraintFields(meta: unknown, adapter: unknown): string[] {
  const constraint = read(adapter, 'constraint');
  const target =
    read(meta, 'target') ??
    read(meta, 'constraint') ??
    read(constraint, 'fields') ??
    read(constraint, 'index');
  if (isList(target)) return target.map((field) => String(field).replaceAll('"', ''));

  // Only an index's name, which by default is `Table_first_second_key`.
  const prefix = `${readText(adapter, 'table') ?? readText(meta, 'modelName')}_`;
  if (typeof target !== 'string' || !target.startsWith(prefix) || !target.endsWith('_key')) return [];
  const columns = target.slice(prefix.length, -'_key'.length);
  // Among snake-case columns, nothing shows where one ends.
  return /[a-z][A-Z]/.test(columns) ? columns.split('_') : [columns];
}
