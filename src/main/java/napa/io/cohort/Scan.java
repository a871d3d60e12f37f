package napa.io.cohort;

import java.io.Serializable;

/**
 * One image of a cohort, or all that a table holds for one subject in one group.
 *
 * @param subject the id, trimmed
 * @param group the label as it was written, trimmed; empty when it is missing
 * @param origin where a message should point, such as "subjects.csv, line 7"
 */
public record Scan(String subject, String group, String origin) implements Serializable {}
