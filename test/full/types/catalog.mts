import createErrorHandler, { type Format } from 'error-negotiator';
import { toOpenApi } from 'error-negotiator/openapi';

const plain: Format = { type: 'text/plain', render: (body) => body.message };
const ErrorHandler = createErrorHandler({ httpCodes: { overQuota: 429 }, formats: ['problem', plain] });
// @ts-expect-error a misspelt format
createErrorHandler({ formats: ['htlm'] });

const errors = ErrorHandler.catalog({
  moved: { status: 'overQuota', message: '{from} to {{toId}}, { not this } {}' },
  fixed: { status: 400, message: 'No parameters' },
  bare: { status: 'gone' },
});

errors.moved({ from: 'a', toId: 2 }, { cause: null }).statusNumber();
errors.fixed({ cause: null });
errors.bare();
// @ts-expect-error a missing parameter
errors.moved({ from: 'a' });
// @ts-expect-error a misspelt parameter
errors.moved({ from: 'a', toid: 2 });
// @ts-expect-error no parameters at all
errors.moved();
// @ts-expect-error a parameter that the template lacks
errors.fixed({ id: 1 });
// @ts-expect-error a misspelt entry
errors.mvoed();
// @ts-expect-error a misspelt status name
ErrorHandler.catalog({ a: { status: 'notFuond' } });

export const { description } = toOpenApi(errors).responses.moved;
// @ts-expect-error not in the catalog
void toOpenApi(errors).responses.other;
