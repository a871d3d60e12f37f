package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.ENTITY_REFERENCE;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import napa.io.Xml;

/** Reads the arrays of a GIFTI file one at a time. It resolves no entity. */
final class GiftiReader implements AutoCloseable {
  /** The parser's copies of a text, at two bytes a character, set its cost in memory. */
  private static final int BYTES_PER_CHARACTER = 4;

  private final Content content;
  private final XMLStreamReader xml;
  private final int arrayCount;
  private int arraysRead;
  private long charactersSinceArray;
  private String structure = "";
  private final Map<Integer, String> labels = new HashMap<>();

  GiftiReader(Content content) throws IOException {
    this.content = content;
    try {
      this.xml = Xml.reader(bounded());
      String count = advanceTo("GIFTI") ? attributes().get("NumberOfDataArrays") : null;
      if (count == null || !count.strip().matches("0*[1-9]\\d{0,8}")) {
        throw Refusals.damaged(file(), "it is not a GIFTI document with a number of arrays");
      }
      this.arrayCount = Integer.parseInt(count.strip());
    } catch (XMLStreamException e) {
      throw refusal(e);
    }
  }

  String file() {
    return content.file();
  }

  int arrayCount() {
    return arrayCount;
  }

  /** The part of the brain that the file has named so far, such as CortexLeft, or nothing. */
  String structure() {
    return structure;
  }

  Contents contents() {
    return new Contents(structure, null, List.of(labels), false);
  }

  /** The next array. Reading the last one also checks the rest of the file. */
  GiftiArray next() {
    try {
      if (!advanceTo("DataArray")) {
        throw Refusals.damaged(file(), "it has fewer than its " + arrayCount + " arrays");
      }
      Map<String, String> attributes = attributes();
      GiftiArray array =
          new GiftiArray(file(), attributes, advanceTo("Data") ? text() : "", content.beside);
      charactersSinceArray = 0;
      if (++arraysRead == arrayCount && advanceTo("DataArray")) {
        throw Refusals.damaged(file(), "it has more than its " + arrayCount + " arrays");
      }
      return array;
    } catch (XMLStreamException e) {
      throw refusal(e);
    } catch (IOException e) {
      throw Refusals.of(file(), e);
    }
  }

  @Override
  public void close() {
    content.close();
  }

  private boolean advanceTo(String element) throws XMLStreamException {
    String name = "";
    for (int event = step(); event != END_DOCUMENT; event = step()) {
      if (event != START_ELEMENT) {
        continue;
      }
      String found = xml.getLocalName();
      if (found.equals(element)) {
        return true;
      } else if (found.equals("Label")) {
        String key = attributes().getOrDefault("Key", attributes().getOrDefault("Index", ""));
        String label = text().strip();
        if (key.matches("\\d{1,9}")) {
          labels.put(Integer.valueOf(key), label);
        }
      } else if (found.equals("Name")) {
        name = text().strip();
      } else if (found.equals("Value") && name.equals("AnatomicalStructurePrimary")) {
        structure = text().strip();
      }
    }
    return false;
  }

  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int event = step(); event != END_ELEMENT; event = step()) {
      if (event == START_ELEMENT || event == ENTITY_REFERENCE) {
        throw new XMLStreamException("Only text belongs here.", xml.getLocation());
      }
      if (xml.isCharacters()) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
    return text.toString();
  }

  private int step() throws XMLStreamException {
    try {
      return xml.next();
    } catch (MissingResourceException e) {
      // The JDK's parser has no message for some faults in a document type declaration.
      throw new XMLStreamException("Bad document type.", xml.getLocation(), e);
    }
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return attributes;
  }

  /** The file's text without a byte-order mark, cut off before one array could fill the heap. */
  private Reader bounded() throws IOException {
    Reader text = new BufferedReader(new InputStreamReader(content.stream(), UTF_8));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return new FilterReader(text) {
      @Override
      public int read(char[] into, int from, int count) throws IOException {
        int read = super.read(into, from, count);
        charactersSinceArray += Math.max(0, read);
        Limits.requireRoom(file(), charactersSinceArray * BYTES_PER_CHARACTER);
        return read;
      }
    };
  }

  private RuntimeException refusal(XMLStreamException failure) {
    if (failure.getNestedException() instanceof IOException cause) {
      return Refusals.of(file(), cause);
    }
    var place = failure.getLocation();
    return Refusals.damaged(
        file(),
        "its XML is cut short or malformed"
            + (place == null || place.getLineNumber() < 1
                ? ""
                : " at line " + place.getLineNumber()));
  }
}
