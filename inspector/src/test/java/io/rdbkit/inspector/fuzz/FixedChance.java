package io.rdbkit.inspector.fuzz;

import com.code_intelligence.jazzer.api.HookType;
import com.code_intelligence.jazzer.api.MethodHook;
import java.lang.invoke.MethodHandle;

/** Jazzer puts these in place of the secret hash key and the clock, which would steer each run its own way. */
public final class FixedChance {
    private FixedChance() {}

    @MethodHook(
            type = HookType.REPLACE,
            targetClassName = "java.security.SecureRandom",
            targetMethod = "nextLong",
            targetMethodDescriptor = "()J")
    public static long hashKey(MethodHandle method, Object receiver, Object[] arguments, int hookId) {
        return 0x0123_4567_89AB_CDEFL;
    }

    @MethodHook(type = HookType.REPLACE, targetClassName = "java.lang.System", targetMethod = "currentTimeMillis")
    public static long now(MethodHandle method, Object receiver, Object[] arguments, int hookId) {
        return 1_800_000_000_000L;
    }
}
