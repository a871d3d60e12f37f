/** Every option of an analysis, declared once. */
package napa.options;
