package dev.allot.job.store;

import dev.allot.job.database.PackedDoubles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A snapshot's named arrays as bytes: a version, and then each array's name and rows. */
final class StoredArrays {
    private static final int VERSION = 1;

    private StoredArrays() {}

    static byte[] pack(Map<String, double[][]> arrays) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeByte(VERSION);
            for (Map.Entry<String, double[][]> array : new TreeMap<>(arrays).entrySet()) {
                out.writeUTF(array.getKey());
                out.writeInt(array.getValue().length);
                for (double[] row : array.getValue()) {
                    out.writeInt(row.length);
                    out.write(PackedDoubles.pack(row));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static Map<String, double[][]> unpack(byte[] packed) {
        Map<String, double[][]> arrays = new HashMap<>();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(packed))) {
            if (in.readByte() != VERSION) {
                throw new IOException("A later release has stored this snapshot");
            }
            while (in.available() > 0) {
                String name = in.readUTF();
                double[][] rows = new double[in.readInt()][];
                for (int k = 0; k < rows.length; k++) {
                    rows[k] = PackedDoubles.unpack(in.readNBytes(Double.BYTES * in.readInt()));
                }
                arrays.put(name, rows);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return arrays;
    }
}
