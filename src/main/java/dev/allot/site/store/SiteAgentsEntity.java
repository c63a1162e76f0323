package dev.allot.site.store;

import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobWriter;
import dev.allot.importer.JobImporter;
import dev.allot.mesh.SiteJob;
import dev.allot.problem.AgentTable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.hibernate.annotations.Immutable;

/** One revision of a site's agents: the API's JSON, gzipped, without the demand, which changes far more often. */
@Entity
@Immutable
@Table(name = "site_agents")
class SiteAgentsEntity {
    @SuppressWarnings("UnusedVariable") // Queries read it.
    @EmbeddedId
    private SiteKey id;

    byte[] content;

    protected SiteAgentsEntity() {}

    SiteAgentsEntity(SiteKey id, byte[] content) {
        this.id = id;
        this.content = content;
    }

    static byte[] pack(AgentTable agents) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            JobWriter.write(new SiteJob(0, agents), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    AgentTable agents() {
        try (InputStream json = new GZIPInputStream(new ByteArrayInputStream(content))) {
            return JobImporter.readSite(json, Map.of(), Map.of(), InputLimits.NONE)
                    .job()
                    .agents();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
