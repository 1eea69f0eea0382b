package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.live.ServerException;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.decode.RdbString;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A server's reply. Asking for it as what it is not gives the failure that the user should see. */
public final class Reply {
    /** An error reply's text. */
    record ErrorText(String words) {}

    private final Peer peer;

    /** A {@code byte[]}, {@link SpilledBulk}, {@code Long}, {@link ErrorText} or {@code Reply[]}; or null for nil. */
    private final @Nullable Object content;

    Reply(Peer peer, @Nullable Object content) {
        this.peer = peer;
        this.content = content;
    }

    public Peer peer() {
        return peer;
    }

    public boolean isNil() {
        return content == null;
    }

    public boolean isOk() {
        return content instanceof byte[] status && status.length == 2 && status[0] == 'O' && status[1] == 'K';
    }

    public boolean isError() {
        return content instanceof ErrorText;
    }

    /** Whether it is an error that starts with one of these codes. */
    public boolean isError(String... codes) {
        for (String code : codes) {
            if (content instanceof ErrorText error && (error.words + " ").startsWith(code + " ")) {
                return true;
            }
        }
        return false;
    }

    /** An error's text as it came, for a program to look into; or empty text if this is no error. */
    public String errorText() {
        return content instanceof ErrorText error ? error.words : "";
    }

    /** Whether it refuses a key that the user's access rules do not cover, and not the command. */
    public boolean deniesKey() {
        return isError("NOPERM") && errorText().contains("to access");
    }

    /** Returns this reply, unless it is an error, which is thrown as a refusal of {@code what}. */
    public Reply orRefuse(String what) throws ServerException {
        if (isError()) {
            throw refusal(what);
        }
        return this;
    }

    public ServerException refusal(String what) {
        return peer.failure("refused " + what + ": " + peer.quote(errorText()));
    }

    public long number() throws ServerException {
        if (content instanceof Long number) {
            return number;
        }
        if (content instanceof byte[] && text().matches("-?\\d{1,18}")) {
            return Long.parseLong(text());
        }
        throw unexpected("a number");
    }

    /** A number of 64 bits with no sign, which comes as a string from 2^63 up. */
    public long unsigned() throws ServerException {
        try {
            return content instanceof Long number ? number : Long.parseUnsignedLong(text());
        } catch (NumberFormatException quotesTheText) {
            throw unexpected("a number");
        }
    }

    public byte[] bytes() throws ServerException {
        if (content instanceof byte[] bytes) {
            return bytes;
        }
        throw unexpected("a string");
    }

    public String text() throws ServerException {
        return new String(bytes(), UTF_8);
    }

    /** A string of any size, which is valid until the connection reads another reply with a large one. */
    public ByteView view() throws ServerException {
        if (content instanceof SpilledBulk spilled) {
            return spilled;
        }
        RdbString view = new RdbString();
        view.set(bytes(), 0, bytes().length);
        return view;
    }

    public List<Reply> items() throws ServerException {
        if (content instanceof Reply[] items) {
            return List.of(items);
        }
        throw unexpected("an array");
    }

    /** The items, of which there must be a multiple of {@code width}. */
    public List<Reply> rows(int width) throws ServerException {
        if (items().size() % width != 0) {
            throw unexpected("an array of rows of " + width);
        }
        return items();
    }

    public Reply item(int index) throws ServerException {
        if (content instanceof Reply[] items && index < items.length) {
            return items[index];
        }
        throw unexpected("an array of more than " + index);
    }

    /** An array of names and values. */
    public Map<String, Reply> fields() throws ServerException {
        Map<String, Reply> fields = new HashMap<>();
        List<Reply> items = rows(2);
        for (int i = 0; i < items.size(); i += 2) {
            fields.put(items.get(i).text(), items.get(i + 1));
        }
        return fields;
    }

    /** The value of a name that an array of names and values must have. */
    public Reply field(String name) throws ServerException {
        Reply value = fields().get(name);
        if (value == null) {
            throw unexpected("the field " + name);
        }
        return value;
    }

    public ServerException unexpected(String expected) {
        if (isError()) {
            return refusal("a command");
        }
        return peer.nonsense(expected, describe());
    }

    private String describe() {
        if (content instanceof byte[] bytes) {
            return peer.quote(new String(bytes, UTF_8));
        }
        if (content instanceof Reply[] items) {
            return "an array of " + items.length;
        }
        return content == null ? "nil" : content.toString();
    }
}
