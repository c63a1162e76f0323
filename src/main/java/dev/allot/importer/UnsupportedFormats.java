package dev.allot.importer;

import dev.allot.importer.cluster.Inventory;
import dev.allot.importer.file.Upload;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Refuses well-known formats by their names, which helps more than a complaint about their content. */
final class UnsupportedFormats {
    private record Known(Pattern sign, String name, String mend) {
        Known(String sign, String name, String mend) {
            this(Pattern.compile(sign), name, mend);
        }
    }

    private static final String TO_MATPOWER = "convert it to a MATPOWER case";
    private static final List<Known> KNOWN = List.of(
            new Known(
                    "^\\s*+\\{\\s*+\"_module\"\\s*+:\\s*+\"pandapower|^\\s*+\\{[^\\[]*\"pandapowerNet\"",
                    "a pandapower network",
                    TO_MATPOWER + " with to_mpc"),
            new Known(
                    "^@!\\s*+IC|^\\s*+[01]\\s*+,\\s*+[\\d.]++\\s*+(?:,\\s*+(?:2[3-9]|3\\d)\\b[\\d.,\\s]*+)?/|\\A.{0,100}/.{0,20}PSS(?:\\(R\\)|/|\\(tm\\))E|^\\s*+\\{[^\\[]*\"caseid\"|END OF BUS DATA",
                    "a PSS/E case",
                    TO_MATPOWER + " with psse2mpc, and add costs"),
            new Known(
                    "(?m)\\AName: ++\\S++\\s++(?:Roles|Namespace|Labels):|\\A(?![^\\n]*(?i:cpu))(?:NAMESPACE ++)?NAME ++(?:STATUS ++ROLES|READY ++STATUS) ",
                    "what kubectl prints for people",
                    "send the output of kubectl get nodes,pods -A -o json"),
            new Known(
                    "(?m)<allocations[\\s>]|yarn\\.scheduler\\.capacity\\.|^partitions:\\s++-",
                    "a scheduler's file of queues",
                    Inventory.QUEUES_AS_TABLE),
            new Known("^MATLAB \\d", "a MATLAB .mat file", "save the case as .m with savecase"),
            new Known(
                    "^\\x89HDF|^CDF[\\x01\\x02]",
                    "a netCDF or HDF5 file",
                    "export a PyPSA network with pypsa.Network('network.nc').export_to_csv_folder('network'), and send that folder as a zip"),
            new Known("^\\xd0\\xcf\\x11\\xe0", "an .xls or encrypted workbook", "save it as .xlsx or CSV"),
            new Known("(?s)^PK.*mimetypeapplication/vnd\\.oasis", "an OpenDocument file", "save it as .xlsx or CSV"));

    private UnsupportedFormats() {}

    static void refuse(Upload file) throws IOException {
        String start = file.plainStart();
        for (Known known : KNOWN) {
            if (known.sign().matcher(start).find()) {
                throw InvalidInputException.wrongOnLine(
                        1, "this is " + known.name() + ", which is not supported; " + known.mend());
            }
        }
    }
}
