// Package version names the product's release, for the build and for a method that a user cites.
package version

// Release is the version of the product.
const Release = "0.1.0"
