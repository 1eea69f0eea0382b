package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Makes the PEM files that servers and redis-cli use into what Java's TLS takes. Jedis reads only Java's key stores. */
final class Tls {
    private static final int MAX_FILE_BYTES = 4 << 20;
    private static final char[] NO_PASSWORD = {};
    private static final Pattern CERTIFICATE = Pattern.compile("-----BEGIN CERTIFICATE-----([\\w+/=\\s]+)-----END");
    private static final Pattern KEY = Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([\\w+/=\\s]+)-----END");
    private static final int DER_SEQUENCE = 0x30;
    private static final int DER_OCTETS = 0x04;
    private static final byte[] DER_ZERO = {0x02, 1, 0};

    private Tls() {}

    static SSLSocketFactory socketFactory(ServerUrl url) throws IOException {
        String authorities = url.parameter("cacert");
        String certificate = url.parameter("cert");
        String key = url.parameter("key");
        if (key != null && certificate == null) {
            throw new UsageException("the parameter key needs cert beside it.");
        }
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    certificate == null ? null : identity(certificate, key == null ? certificate : key),
                    trust(authorities),
                    null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException e) {
            throw new IOException("TLS cannot be set up for " + url + ": " + e.getMessage(), e);
        }
    }

    /** Without a file, Java's own authorities are trusted. */
    private static TrustManager @Nullable [] trust(@Nullable String file) throws IOException, GeneralSecurityException {
        if (file == null) {
            return null;
        }
        KeyStore store = emptyStore();
        for (Certificate certificate : certificates(file)) {
            store.setCertificateEntry("authority " + store.size(), certificate);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyManager[] identity(String certificateFile, String keyFile)
            throws IOException, GeneralSecurityException {
        List<Certificate> chain = certificates(certificateFile);
        KeyStore store = emptyStore();
        PrivateKey key = privateKey(keyFile, chain.get(0).getPublicKey());
        store.setKeyEntry("client", key, NO_PASSWORD, chain.toArray(new Certificate[0]));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, NO_PASSWORD);
        return factory.getKeyManagers();
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    /** Anything between the certificates, such as a comment or a key, is passed over. */
    private static List<Certificate> certificates(String file) throws IOException {
        List<Certificate> certificates = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (Matcher block = CERTIFICATE.matcher(read(file)); block.find(); ) {
                byte[] encoded = Base64.getMimeDecoder().decode(block.group(1));
                certificates.add(factory.generateCertificate(new ByteArrayInputStream(encoded)));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new UsageException(file + " has a certificate that cannot be read: " + e.getMessage(), e);
        }
        if (certificates.isEmpty()) {
            throw new UsageException(
                    file + " has no certificate in PEM form, which starts -----BEGIN CERTIFICATE-----.");
        }
        return certificates;
    }

    private static PrivateKey privateKey(String file, PublicKey partner) throws IOException {
        Matcher block = KEY.matcher(read(file));
        if (!block.find()) {
            throw new UsageException(
                    file + " has no private key in PEM form, or it is encrypted. Name the key with key=FILE;"
                            + " `openssl pkey -in FILE` takes its passphrase off.");
        }
        try {
            byte[] encoded = Base64.getMimeDecoder().decode(block.group(2));
            return KeyFactory.getInstance(partner.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(block.group(1) == null ? encoded : asPkcs8(encoded, partner)));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new UsageException(file + " has no " + partner.getAlgorithm() + " key, which the certificate needs.");
        }
    }

    /**
     * Java reads only PKCS #8, which is a version, the algorithm, and a key in OpenSSL's older form. The algorithm is
     * the first element of the public key's own encoding, and always under 128 bytes long.
     */
    private static byte[] asPkcs8(byte[] bareKey, PublicKey partner) {
        byte[] encoded = partner.getEncoded();
        int start = 2 + (encoded[1] < 0 ? encoded[1] & 0x7F : 0);
        byte[] algorithm = Arrays.copyOfRange(encoded, start, start + 2 + encoded[start + 1]);
        return der(DER_SEQUENCE, DER_ZERO, algorithm, der(DER_OCTETS, bareKey));
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static String read(String file) throws IOException {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            // Without its zero bytes, ASCII that was saved as UTF-16 is ASCII again.
            return new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1).replace("\0", "");
        }
    }
}
