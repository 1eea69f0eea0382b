package io.rdbkit.inspector.survey.memory;

/** What one key costs. A meter fills the same object again for each key. */
final class KeyCost {
    long byteCount;
    Encoding encoding = Encoding.RAW;
    /** Elements, fields or entries; for a string, its length. */
    long elementCount;
    /** The length of the longest member, field or value. */
    long largestElement;

    void start(long keyByteCount) {
        byteCount = keyByteCount;
        elementCount = 0;
        largestElement = 0;
    }

    void sawElement(long length) {
        largestElement = Math.max(largestElement, length);
    }

    void finish(Encoding valueEncoding, long valueByteCount) {
        encoding = valueEncoding;
        byteCount += valueByteCount;
    }
}
