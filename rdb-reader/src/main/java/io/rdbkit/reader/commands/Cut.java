package io.rdbkit.reader.commands;

/**
 * The end of a log that stops inside a command or a transaction, as it does after a crash. A server drops these bytes
 * and loads the rest.
 *
 * @param part the file that is cut, as {@link Command#part()} names it
 * @param offset where the dropped bytes start in that file
 * @param byteCount how many bytes are dropped
 * @param firstNumber the number of the first command that is dropped
 * @param isTransaction whether that command is a {@code MULTI} with no {@code EXEC}
 */
public record Cut(String part, long offset, long byteCount, long firstNumber, boolean isTransaction) {
    /** What a server does about it, as a sentence with no capital and no full stop. */
    public String describe() {
        return "the log ends inside a " + (isTransaction ? "transaction" : "command") + ", so a server drops the last "
                + (byteCount == 1 ? "byte" : byteCount + " bytes") + (part.isEmpty() ? "" : " of " + part);
    }
}
