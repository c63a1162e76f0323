package dev.allot.site.channel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.ssl.SslHandler;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/**
 * Mutual TLS 1.3 from a shared secret. Every site derives the same Ed25519 key from the secret, and trusts only a peer
 * that proves that it has this key. TLS then gives encryption, forward secrecy and protection from replay.
 */
final class MeshTls {
    /** Slows the guessing of the secret. Anyone who reaches the port can get the public key and test guesses on it. */
    private static final int ROUNDS = 100_000;

    private static final int SEED_BITS = 256;
    private static final String ALGORITHM = "Ed25519";
    private static final long CLOSE_MILLIS = 200;

    private final SSLContext context;

    MeshTls(String secret) throws GeneralSecurityException, IOException {
        KeyPair keys = keysOf(secret);
        char[] noPassword = {};
        // JKS only holds the key in memory here. PKCS12 would spend time encrypting it.
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setKeyEntry("mesh", keys.getPrivate(), noPassword, new Certificate[] {certificateOf(keys)});
        KeyManagerFactory managers = KeyManagerFactory.getInstance("SunX509");
        managers.init(store, noPassword);
        context = SSLContext.getInstance("TLSv1.3");
        context.init(managers.getKeyManagers(), new TrustManager[] {new OneKey(keys.getPublic())}, null);
    }

    SslHandler handler(boolean isDialled) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(isDialled);
        engine.setEnabledProtocols(new String[] {"TLSv1.3"});
        engine.setNeedClientAuth(true);
        SslHandler handler = new SslHandler(engine);
        handler.setCloseNotifyFlushTimeoutMillis(CLOSE_MILLIS);
        return handler;
    }

    /** The salt is fixed, as sites must agree on the key before they have met. */
    private static KeyPair keysOf(String secret) throws GeneralSecurityException {
        byte[] seed = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                .generateSecret(new PBEKeySpec(
                        secret.toCharArray(), "allot mesh 2".getBytes(UTF_8), secret.isEmpty() ? 1 : ROUNDS, SEED_BITS))
                .getEncoded();
        // An Ed25519 private key is its 32 random bytes. The JDK computes the public key only in its generator.
        KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM, "SunEC");
        generator.initialize(NamedParameterSpec.ED25519, new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                System.arraycopy(seed, 0, bytes, 0, bytes.length);
            }
        });
        return generator.generateKeyPair();
    }

    /** TLS carries a key only in an X.509 certificate, which the JDK cannot write. This is the smallest one. */
    private static Certificate certificateOf(KeyPair keys) throws GeneralSecurityException {
        HexFormat hex = HexFormat.of();
        byte[] serial = hex.parseHex("020101");
        byte[] ed25519 = hex.parseHex("300506032b6570");
        byte[] commonName = hex.parseHex("0603550403");
        byte[] name = der(0x30, der(0x31, der(0x30, commonName, der(0x0c, "allot-mesh".getBytes(UTF_8)))));
        byte[] validity =
                der(0x30, der(0x17, "700101000000Z".getBytes(UTF_8)), der(0x18, "99991231235959Z".getBytes(UTF_8)));
        byte[] body = der(
                0x30, serial, ed25519, name, validity, name, keys.getPublic().getEncoded());
        Signature signer = Signature.getInstance(ALGORITHM);
        signer.initSign(keys.getPrivate());
        signer.update(body);
        return CertificateFactory.getInstance("X.509")
                .generateCertificate(
                        new ByteArrayInputStream(der(0x30, body, ed25519, der(0x03, new byte[1], signer.sign()))));
    }

    /** One ASN.1 value of under 256 bytes. */
    private static byte[] der(int tag, byte[]... parts) {
        int length = Stream.of(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length >= 0x80) {
            out.write(0x81);
        }
        out.write(length);
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private record OneKey(PublicKey key) implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
            checkServerTrusted(chain, type);
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
            if (chain.length == 0 || !Arrays.equals(chain[0].getPublicKey().getEncoded(), key.getEncoded())) {
                throw new CertificateException("The key is not that of this mesh's secret");
            }
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
