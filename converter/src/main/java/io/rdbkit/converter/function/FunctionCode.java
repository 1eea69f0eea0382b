package io.rdbkit.converter.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.function.lua.LibraryLoad;
import io.rdbkit.converter.function.lua.StaticChecks;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a function library means for a target, whether or not any server would load it. */
public final class FunctionCode {
    private final String code;
    private final @Nullable FunctionHeader header;

    public FunctionCode(ByteView code) throws IOException {
        this.code = new String(code.toBytes().toByteArray(), ISO_8859_1);
        header = FunctionHeader.parse(this.code).orElse(null);
    }

    /** The library's name from its first line, or nothing if that has none. */
    public Bytes name() {
        return Bytes.of(header == null ? "" : header.name());
    }

    /** The functions that it registers, in lower case, as a server compares them. */
    public Set<String> functionNames() {
        LibraryLoad load = load();
        Set<String> names = new HashSet<>(load.functionNames());
        if (load.outcome() == LibraryLoad.Outcome.UNDECIDED) {
            names.addAll(StaticChecks.literalFunctionNames(body()));
        }
        return names;
    }

    /**
     * Whether Redis would fail on it, as it loads or when a function is called: it is for another engine than Lua, or
     * reads the global {@code server}, which is Valkey's second name for {@code redis}.
     */
    public boolean needsValkey() {
        return isForAnotherEngine() || (code.contains("server") && StaticChecks.readsGlobal(body(), "server"));
    }

    /** Whether Redis is sure to fail on it as it loads. */
    public boolean loadsOnlyInValkey() {
        return isForAnotherEngine() || (needsValkey() && load().needsValkey());
    }

    private boolean isForAnotherEngine() {
        return header != null && !header.isLua();
    }

    private String body() {
        return header == null || !header.isLua() ? "" : code.substring(header.length());
    }

    private LibraryLoad load() {
        byte[] body = body().getBytes(ISO_8859_1);
        return LibraryLoad.of(body, 0, body.length, true);
    }
}
