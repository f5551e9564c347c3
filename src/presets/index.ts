export type { Preset } from '../config/types';
export type { PresetOptions } from './define';
export { waterline } from './waterline';
