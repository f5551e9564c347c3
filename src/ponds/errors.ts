export interface ErrorType {
  /** The error's id, in snake case. */
  id: string;
  message: string;
  status: number;
}

const type = (id: string, status: number, message: string): ErrorType => ({ id, message, status });

/** Ready-made types for `PublicError`. */
export const errors = {
  Server: type('server', 500, 'Server error'),
  NotFound: type('not_found', 404, 'Server Not Found'),
  Unauthorized: type('unauthorized', 401, "You don't have access to this resource"),
  RequestValidation: type('request_validation', 400, 'Invalid request'),
  Database: type('database', 500, 'Database error'),
  DatabaseValidation: type('database_validation', 500, 'Invalid database request'),
  DatabaseNotFound: type('database_not_found', 500, 'Item not found in database'),
};
