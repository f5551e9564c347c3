import hook from 'error-negotiator/sails';

export const made = hook({});
