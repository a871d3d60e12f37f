/** The formulas of {@code --model} and {@code --test}. They are parsed, and never run as code. */
package napa.formula;
