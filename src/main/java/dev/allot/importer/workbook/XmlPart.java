package dev.allot.importer.workbook;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;

/** One XML part of a workbook, read as a stream of elements. */
final class XmlPart {
    /** A cell holds at most 32,767 characters. */
    private static final int LONGEST_TEXT = 1 << 17;

    private static final int DEEPEST = 50;

    /** The parser remembers every name. Real parts have a few hundred. */
    private static final int MOST_NAMES = 5000;

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    /** Is called at the start of an element. */
    interface Visitor {
        void visit(XmlPart element) throws XMLStreamException, IOException;
    }

    private final XMLStreamReader xml;
    private final Set<String> names = new HashSet<>();
    private int depth;

    private XmlPart(XMLStreamReader xml) {
        this.xml = xml;
    }

    /** Visits every element of a part. */
    static void read(Archive archive, String name, Visitor visitor) throws IOException {
        XMLInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, DEEPEST);
        factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, LONGEST_TEXT);
        try (InputStream in = archive.open(name)) {
            new XmlPart(factory.createXMLStreamReader(in)).forEachWithin(visitor);
        } catch (XMLStreamException e) {
            throw new IOException(name + ": " + e.getMessage(), e);
        }
    }

    /** Visits every element within the present one, and ends after it. */
    void forEachWithin(Visitor visitor) throws XMLStreamException, IOException {
        int own = depth;
        while (depth >= own && xml.hasNext()) {
            if (next() == XMLStreamConstants.START_ELEMENT) {
                visitor.visit(this);
            }
        }
    }

    private int next() throws XMLStreamException {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            depth++;
            names.add(xml.getLocalName());
            for (int k = 0; k < xml.getAttributeCount(); k++) {
                names.add(xml.getAttributeLocalName(k));
            }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
            names.add(xml.getPITarget());
        }
        if (names.size() > MOST_NAMES) {
            throw new XMLStreamException("it has too many kinds of element");
        }
        return event;
    }

    /** Without its prefix. */
    String name() {
        return local(xml.getLocalName());
    }

    private static String local(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    /** Empty if it is missing. */
    String attribute(String name) {
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            if (local(xml.getAttributeLocalName(k)).equals(name)) {
                return xml.getAttributeValue(k);
            }
        }
        return "";
    }

    boolean isSet(String attribute) {
        return Set.of("1", "true").contains(attribute(attribute));
    }

    /** The text of the present element, which has no children. */
    String text() throws XMLStreamException {
        depth--;
        return xml.getElementText();
    }

    /** The text of a string, which may be in runs. Phonetic guides are left out. */
    String richText() throws XMLStreamException, IOException {
        StringBuilder text = new StringBuilder();
        forEachWithin(element -> {
            if (name().equals("rPh")) {
                forEachWithin(guide -> {});
            } else if (name().equals("t")) {
                text.append(text());
            }
            if (text.length() > LONGEST_TEXT) {
                throw new XMLStreamException("a cell's text is too long");
            }
        });
        // The format spells control characters as _x000D_.
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
