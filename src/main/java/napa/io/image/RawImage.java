package napa.io.image;

import java.io.IOException;

/** An image whose frames follow one another as bare numbers. */
final class RawImage implements Image {
  private final Header header;
  private final Encoding encoding;
  private final Content content;
  private final long frameBytes;
  private int framesRead;

  /** Takes content of which {@code consumed} bytes were read, with frames from {@code start}. */
  RawImage(Header header, Encoding encoding, Content content, long consumed, long start)
      throws IOException {
    this.header = header;
    this.encoding = encoding;
    this.content = content;
    this.frameBytes = (long) header.frameSize() * encoding.type().bytes;
    content.require((double) start + (double) frameBytes * header.frameCount());
    Limits.requireRoom(header.file(), frameBytes);
    content.skip(start - consumed);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Frame next() {
    try {
      Frame frame = new Frame(content.next(frameBytes), encoding);
      if (++framesRead == header.frameCount()) {
        content.verify();
      }
      return frame;
    } catch (IOException e) {
      throw Refusals.of(content.file(), e);
    }
  }

  @Override
  public boolean isSeekable() {
    return content.isSeekable();
  }

  @Override
  public void skip(int frames) {
    try {
      content.skip(frames * frameBytes);
      framesRead += frames;
      if (frames > 0 && framesRead == header.frameCount()) {
        content.verify();
      }
    } catch (IOException e) {
      throw Refusals.of(content.file(), e);
    }
  }

  @Override
  public void close() {
    content.close();
  }
}
