package io.rdbkit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar that users get, with nothing beside it but the zstd-jni that Spark ships. */
class BuiltJarIT {
    private static final Path JAR = Path.of("target/rdbkit-spark.jar");

    @Test
    void noClassCanClashWithOneOfSparks() throws IOException {
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName))
                    .contains("META-INF/services/org.apache.spark.sql.sources.DataSourceRegister")
                    .filteredOn(name -> name.endsWith(".class"))
                    .allMatch(name -> name.startsWith("io/rdbkit/"));
        }
    }

    @Test
    void everyCompressionSurvivesRelocation(@TempDir Path folder) throws Exception {
        URL zstd = Class.forName("com.github.luben.zstd.Zstd")
                .getProtectionDomain()
                .getCodeSource()
                .getLocation();
        try (URLClassLoader jar =
                new URLClassLoader(new URL[] {JAR.toUri().toURL(), zstd}, ClassLoader.getPlatformClassLoader())) {
            Class<?> options = jar.loadClass(ConvertOptions.class.getName());
            Object defaults = options.getMethod("defaults").invoke(null);
            Method convert =
                    jar.loadClass(Converter.class.getName()).getMethod("convert", Path.class, Path.class, options);
            Path expected = folder.resolve("expected.rdb");
            Path input = Dumps.named("redis-6.2/basic").path();
            Converter.convert(input, expected, ConvertOptions.defaults());
            for (Compression compression : Compression.values()) {
                Path packed = folder.resolve("packed" + compression.extension());
                Path unpacked = folder.resolve(compression + ".rdb");
                convert.invoke(null, input, packed, defaults);
                convert.invoke(null, packed, unpacked, defaults);
                assertThat(unpacked).hasSameBinaryContentAs(expected);
            }
        }
    }
}
