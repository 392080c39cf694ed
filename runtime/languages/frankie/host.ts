// The part of Frankie's library that reaches files, the process, the network or a database.
export * from './database.js';
export * from './files.js';
export { httpDelete, httpGet, httpPost, httpPut } from './http.js';
export * from './system.js';
export { halt, htmlResponse, jsonResponse, redirect, response } from './web-messages.js';
export * from './web.js';
