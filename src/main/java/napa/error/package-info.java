/** The one exception that callers are meant to catch. Part of the public API. */
package napa.error;
