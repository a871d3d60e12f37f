package napa.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import napa.error.Faults;
import napa.error.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "~ a * b; a b a:b",
        "(a + b):c + a; a a:c b:c",
        "a:b + b:a + A; A a:b",
        "a * b * c; a b c a:b a:c b:c a:b:c",
        "`mean fd` + poly(within(log(x)), 2); `mean fd` poly(within(log(x)), 2)",
        "1 + a + (0 + a | s); 1 a",
        "größe + `a``b`; größe `a``b`"
      })
  void expandsItsTerms(String text, String terms) {
    assertThat(
            Formula.parse("--model", text).terms().stream()
                .map(Term::text)
                .collect(Collectors.joining(" ")))
        .isEqualTo(terms);
  }

  @Test
  void aSlashNestsGroups() {
    assertThat(
            Formula.parse("--model", "a + (a || site/family/id)").groupings().stream()
                .map(Formula.Grouping::name))
        .containsExactly("site", "site:family", "site:family:id");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "a + ; 4; expected the name of a column, but found the end",
        "a + (b; 7; expected ')'",
        "fa ~ a; 4; Write nothing before",
        "a - 1; 3; Write out the terms",
        "0 + a; 1; always in the model",
        "mean fd; 6; backticks",
        "a + system(x); 5; no function 'system'",
        "spline(age); 11; number of columns",
        "poly(age, 99); 13; from 1 to 12",
        "log(poly(x, 2)); 1; one column of numbers",
        "a * (1 | s); 11; cannot be part of an interaction",
        "a*b*c*d*e*f*g*h*i; 17; more than 255 terms"
      })
  void saysWhereAndWhyItCannotBeRead(String text, int place, String cause) {
    assertThatThrownBy(() -> Formula.parse("--model", text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--model '" + text + "', at character " + place + ":")
        .hasMessageContaining(cause);
  }

  @Test
  void anyTextIsAFormulaOrARefusal() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "a", "b", "1", "(", ")", "+", "*", ":", "|", "/", "`", "[", "]", ",", "log(", "poly(",
            " ", "%s");
    int read = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      String text =
          random
              .ints(1 + random.nextInt(8), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      read += new Faults().attempt(() -> Formula.parse("--model", text)).isPresent() ? 1 : 0;
    }
    assertThat(read).isBetween(100, 10_000);
    assertThatThrownBy(() -> Formula.parse("--model", "(".repeat(3000)))
        .hasMessageContaining("20 deep");
  }
}
