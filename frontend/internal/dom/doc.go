// Package dom is the real app.Browser: each method is a call of the JavaScript
// in frontend/js. It is empty except on js/wasm.
package dom
