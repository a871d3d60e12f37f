package napa.io.table.listing;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.Storage;
import napa.io.cohort.Scan;
import napa.io.image.ForeignFormats;
import napa.io.table.dialect.Cells;
import org.apache.hadoop.fs.Path;

/**
 * The value of {@code --images} or {@code --table}. {@code {subject}} stands for a row's id, any
 * other column's name in braces for its cell, and {@code *} for any run of characters within one
 * name. Nothing else is special, so brackets in a path are only brackets.
 */
public final class FilePattern {
  private static final Pattern PART = Pattern.compile("\\{([^{}/]+)}|\\*|[^{*]+|\\{");
  private static final String BIDS_PREFIX = "sub-";
  private static final int MOST_DIGITS = 10;
  private static final int MOST_TRIED = 10;

  /** Keeps a star from lengthening a cell, so that subject 1 never gets the image of subject 10. */
  private static final String BOUNDARY = "(?:(?<![\\p{L}\\p{N}])|(?![\\p{L}\\p{N}]))";

  private final Storage storage;
  private final List<String> names;
  private final Map<String, List<String>> cells = new HashMap<>();
  private final Map<Path, List<Path>> listings = new ConcurrentHashMap<>();

  private final Function<Path, List<Path>> partsOf;
  private final List<String> warnings = new ArrayList<>();

  /**
   * Reads a pattern.
   *
   * @param partsOf the files that make up what a path names; none if a star should pass it over
   */
  public FilePattern(
      Storage storage, String pattern, SubjectTable table, Function<Path, List<Path>> partsOf) {
    this.partsOf = partsOf;
    this.storage = storage;
    this.names = List.of(pattern.split("/", -1));
    List<String> unknown = new ArrayList<>();
    for (Matcher part = PART.matcher(pattern); part.find(); ) {
      String column = part.group(1);
      if ("subject".equalsIgnoreCase(column)) {
        cells.put(part.group(), table.scans().stream().map(Scan::subject).toList());
      } else if (column != null && table.has(column)) {
        cells.put(part.group(), table.text(column));
      } else if (column != null) {
        unknown.add(part.group());
      }
    }
    if (!unknown.isEmpty() && !findsAny(table.scans().size())) {
      throw new InputException(
          "%s has %s, which is no column of the subjects file. That has %s."
              .formatted(pattern, unknown.get(0), Cells.cite(table.columnNames())));
    }
    if (namesSubject() && !findsAny(table.scans().size())) {
      matchOtherSpellings(pattern, table.scans());
    }
  }

  private void matchOtherSpellings(String pattern, List<Scan> scans) {
    spellIds(scans, Ids::otherSpelling);
    if (findsAny(scans.size())) {
      warnings.add(
          "The ids and the files of %s differ by the prefix 'sub-', and were matched across it."
              .formatted(pattern));
    } else {
      spellIds(scans, id -> id);
    }
  }

  /** Refuses if any of the rows without a file has one under an id with more leading zeros. */
  public void requireNoneUnpadded(List<Scan> scans, IntStream absent) {
    Set<String> listed = scans.stream().map(Scan::subject).collect(Collectors.toSet());
    Map<String, List<String>> written = new HashMap<>(cells);
    List<String> likely = new ArrayList<>();
    // Tries only a few rows, since each try asks the file system.
    for (int row : absent.filter(any -> namesSubject()).limit(MOST_TRIED).toArray()) {
      String id = scans.get(row).subject();
      for (int zeros = 1; zeros < MOST_DIGITS; zeros++) {
        String padded = id.replaceFirst("(?=\\d)", "0".repeat(zeros));
        for (String spelling :
            listed.contains(padded)
                ? List.<String>of()
                : List.of(padded, Ids.otherSpelling(padded))) {
          cells.replaceAll(
              (part, ids) ->
                  part.equalsIgnoreCase("{subject}")
                      ? Collections.nCopies(scans.size(), spelling)
                      : ids);
          if (storage.exists(paths(row).get(0))) {
            likely.add(
                "%s: no file has the id '%s', but there is %s"
                    .formatted(scans.get(row).origin(), id, Storage.display(paths(row).get(0))));
            break;
          }
        }
      }
    }
    cells.putAll(written);
    if (!likely.isEmpty()) {
      throw new InputException(
          "A spreadsheet drops leading zeros, and ids are text. Write the ids as their files have them:"
              + Shortlist.lines(likely, MOST_TRIED));
    }
  }

  private void spellIds(List<Scan> scans, UnaryOperator<String> spelling) {
    cells.replaceAll(
        (part, ids) ->
            part.equalsIgnoreCase("{subject}")
                ? scans.stream().map(Scan::subject).map(spelling).toList()
                : ids);
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Whether any column's cell is part of the path. */
  public boolean namesRow() {
    return !cells.isEmpty();
  }

  private boolean findsAny(int rows) {
    return IntStream.range(0, rows).anyMatch(row -> storage.exists(paths(row).get(0)));
  }

  /** Whether each subject has files of their own, and not a volume in a stack. */
  public boolean namesSubject() {
    return cells.keySet().stream().anyMatch("{subject}"::equalsIgnoreCase);
  }

  /** A row's images in order of name; when a star matches none, the path that holds the star. */
  public List<Path> paths(int row) {
    int fixed = (int) names.stream().takeWhile(name -> !name.contains("*")).count();
    Path literal = storage.resolve(fill(String.join("/", names), row));
    if (fixed == names.size()) {
      return List.of(literal);
    }
    String folder = fixed == 0 ? "." : String.join("/", names.subList(0, fixed)) + "/";
    List<Path> found = List.of(storage.resolve(fill(folder, row)));
    for (String name : names.subList(fixed, names.size())) {
      Pattern wanted = matching(name.isEmpty() ? "." : name, row);
      found =
          found.stream()
              .flatMap(parent -> listings.computeIfAbsent(parent, this::list).stream())
              .filter(child -> wanted.matcher(child.getName()).matches())
              .toList();
    }
    List<Path> images = oneForEachImage(found);
    return images.isEmpty()
        ? List.of(
            found.stream()
                .filter(path -> ForeignFormats.refusal(path).isPresent())
                .sorted()
                .findFirst()
                .orElse(literal))
        : images;
  }

  /** Leaves out what is no image, and the second half of each pair. */
  private List<Path> oneForEachImage(List<Path> found) {
    Map<List<Path>, Path> images = new HashMap<>();
    found.stream()
        .filter(path -> !partsOf.apply(path).isEmpty())
        .sorted()
        .forEach(path -> images.putIfAbsent(partsOf.apply(path), path));
    return images.values().stream().sorted().toList();
  }

  private String fill(String text, int row) {
    return String.join("", filled(parts(text), row));
  }

  private Pattern matching(String name, int row) {
    List<String> parts = parts(name);
    List<String> filled = filled(parts, row);
    // As in a shell, a leading star does not match hidden files.
    StringBuilder regex = new StringBuilder(name.startsWith("*") ? "(?!\\.)" : "");
    for (int i = 0; i < parts.size(); i++) {
      if (parts.get(i).equals("*")) {
        regex.append(i > 0 && cells.containsKey(parts.get(i - 1)) ? BOUNDARY : "").append(".*");
        regex.append(i + 1 < parts.size() && cells.containsKey(parts.get(i + 1)) ? BOUNDARY : "");
      } else {
        regex.append(Pattern.quote(filled.get(i)));
      }
    }
    return Pattern.compile(regex.toString());
  }

  /** BIDS ids begin with sub-, and people write the pattern with that prefix or without it. */
  private List<String> filled(List<String> parts, int row) {
    List<String> filled = new ArrayList<>();
    String before = "";
    for (String part : parts) {
      List<String> column = cells.get(part);
      String text = column == null ? part : column.get(row);
      boolean doubled =
          column != null && before.endsWith(BIDS_PREFIX) && text.startsWith(BIDS_PREFIX);
      filled.add(doubled ? text.substring(BIDS_PREFIX.length()) : text);
      before = part;
    }
    return filled;
  }

  private static List<String> parts(String text) {
    return PART.matcher(text).results().map(part -> part.group()).toList();
  }

  private List<Path> list(Path folder) {
    try {
      return Arrays.stream(storage.fileSystem(folder).listStatus(folder))
          .map(status -> status.getPath())
          .filter(child -> !child.equals(folder))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
