package dev.allot.importer.workbook;

import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.Upload;
import dev.allot.problem.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;

/** A zip file whose parts may unpack only so far. It counts the bytes itself, since the sizes that it states may be false. */
public final class Archive implements Closeable {
    private static final long MOST_UNPACKED_BYTES = 100 << 20;

    /** The packed file is held twice, and unpacked text becomes strings and a parser's buffers. */
    private static final long HEAP_PER_BYTE = 4;

    private final ZipFile zip;
    private final InputLimits limits;
    private final Map<String, ZipArchiveEntry> parts = new LinkedHashMap<>();
    private long unpacked;

    public Archive(InputStream file, InputLimits limits) throws IOException {
        this.limits = limits;
        zip = ZipFile.builder()
                .setByteArray(Upload.readAll(file, 2 * HEAP_PER_BYTE, limits))
                .get();
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            if (parts.put(key(entry.getName()), entry) != null) {
                throw new IOException("it has " + entry.getName() + " twice");
            }
        }
    }

    private static String key(String name) {
        return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }

    /** In lower case. */
    public Set<String> names() {
        return Collections.unmodifiableSet(parts.keySet());
    }

    public boolean has(String name) {
        return parts.containsKey(key(name));
    }

    public InputStream open(String name) throws IOException {
        ZipArchiveEntry entry = parts.get(key(name));
        // Other methods need dictionaries of any size, and no spreadsheet uses them.
        if (entry == null || (entry.getMethod() != ZipEntry.DEFLATED && entry.getMethod() != ZipEntry.STORED)) {
            throw new IOException("it has no readable part " + name);
        }
        CheckedInputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        return new ProxyInputStream(checked) {
            @Override
            protected void afterRead(int count) throws IOException {
                if (count < 0 && checked.getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("its part " + name + " is damaged");
                }
                count(Math.max(0, count));
            }
        };
    }

    private void count(int bytes) {
        unpacked += bytes;
        if (unpacked > MOST_UNPACKED_BYTES) {
            throw InvalidInputException.tooLarge(
                    "",
                    "the archive unpacks to more than " + (MOST_UNPACKED_BYTES >> 20) + " MB; save the table as CSV");
        }
        limits.memory().accept(HEAP_PER_BYTE * bytes);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
