// What is not installed here comes from the folders above.
export default (name) => import(name);
