package dev.allot.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobReader;
import dev.allot.document.json.JobWriter;
import dev.allot.document.request.JobRequest;
import dev.allot.solver.Start;
import dev.allot.solver.Task;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;

/** A request as it is stored: the API's own JSON, gzipped. */
public final class StoredRequest {
    private static final int BUFFER_BYTES = 8192;

    private final byte[] bytes;

    public StoredRequest(byte[] bytes) {
        this.bytes = bytes;
    }

    public static StoredRequest of(JobRequest request) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new QuickGzip(bytes)) {
            JobWriter.write(request.name(), request.task(), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new StoredRequest(bytes.toByteArray());
    }

    /** Tells a retry from another job. A redispatch's start is left out: its parent may have moved on meanwhile. */
    public static String fingerprint(Submission submission) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        digest.update(String.valueOf(submission.parentId()).getBytes(UTF_8));
        Task task = submission.request().task();
        JobWriter.write(
                submission.request().name(),
                submission.parentId() == null ? task : task.with(Start.COLD),
                new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return HexFormat.of().formatHex(digest.digest());
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Reads it without today's limits: it was within those of its time. */
    public JobRequest read() {
        return read(() -> {});
    }

    /** {@code interruption} is called for each agent and link, and throws if the reading must stop. */
    public JobRequest read(Runnable interruption) {
        try (InputStream json = json()) {
            return JobReader.read(json, InputLimits.NONE.withMemory(bytes -> interruption.run()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public InputStream json() throws IOException {
        return new GZIPInputStream(new ByteArrayInputStream(bytes), BUFFER_BYTES);
    }

    /** A client waits while its request is packed, so speed counts for more than size. */
    private static final class QuickGzip extends GZIPOutputStream {
        QuickGzip(OutputStream out) throws IOException {
            super(out, BUFFER_BYTES);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
