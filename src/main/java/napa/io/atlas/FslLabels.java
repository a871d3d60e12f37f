package napa.io.atlas;

import java.io.StringReader;
import java.util.Locale;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import napa.error.InputException;
import napa.io.Xml;

/** Reads the names in one of FSL's atlas descriptions. It resolves no entity. */
final class FslLabels {
  interface Sink {
    void add(String number, String name, String origin);
  }

  private FslLabels() {}

  static void read(String text, String file, Sink sink) {
    try {
      XMLStreamReader xml = Xml.reader(new StringReader(text));
      boolean probabilistic = false;
      while (xml.hasNext()) {
        String element = xml.next() == XMLStreamReader.START_ELEMENT ? xml.getLocalName() : "";
        if (element.equals("type")) {
          probabilistic =
              xml.getElementText().strip().toLowerCase(Locale.ROOT).startsWith("probab");
        } else if (element.equals("label")) {
          String origin = file + ", line " + xml.getLocation().getLineNumber();
          String index = Objects.toString(xml.getAttributeValue(null, "index"), "").strip();
          // There the index counts volumes from 0, and the image of the likeliest region from 1.
          boolean shifted = probabilistic && index.matches("\\d{1,8}");
          sink.add(
              shifted ? Integer.toString(Integer.parseInt(index) + 1) : index,
              xml.getElementText().strip(),
              origin);
        }
      }
    } catch (XMLStreamException | MissingResourceException e) {
      throw new InputException(
          file + " is not well-formed XML: " + String.valueOf(e.getMessage()).replace('\n', ' '));
    }
  }
}
