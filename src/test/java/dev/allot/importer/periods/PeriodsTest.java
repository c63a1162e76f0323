package dev.allot.importer.periods;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Dispatch;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.InvalidInputException;
import dev.allot.testing.Jobs;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodsTest {
    private static final String UNITS =
            "name,p_nom,p_max_pu,marginal_cost,ramp (MW/h)\nwind,400,0.5,0,\ngas,900,1,50,2000";

    private static Dispatch read(String totals, String availability, String query) {
        Map<String, byte[]> parts =
                new HashMap<>(Map.of("totals", totals.replace('|', '\n').getBytes(UTF_8)));
        if (availability != null) {
            parts.put("availability", availability.replace('|', '\n').getBytes(UTF_8));
        }
        return (Dispatch) Jobs.imported(
                        UNITS.getBytes(UTF_8),
                        parts,
                        InputLimits.NONE,
                        query == null ? new String[0] : query.split("[=&]"))
                .task()
                .model();
    }

    /** Every table holds the totals 1, 2 and 3, in that order of time. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '!', quoteCharacter = '`', textBlock = """
        ,demand|0,1|1,2|2,3                                                                      # 60   #
        ;demand|0;1,0|1;2,0|2;3,0                                                                # 60   #
        ,0|0,1|1,2|2,3                                                                           # 60   #
        1|2|3                                                                                    # 60   #
        Demand in March|hour,system load|2,3|1,2|0,1                                             # 60   #
        hour,load|23,1|24,2|1,3                                                                  # 60   #
        hour,load|0,1|4,2|8,3                                                                    # 240  #
        period,load|night,1|morning,2|noon,3                                                     # 60   #
        t,load|t1,1|t2,2|t3,3                                                                    # 60   #
        day,hour,load|1,23,1|2,0,2|2,1,3                                                         # 60   #
        time,load|23:30,1|00:00,2|00:30,3                                                        # 30   # 23:30
        time,load|0:30,3|0:00,2|23:30,1                                                          # 30   # 23:30
        time,load|11 AM,1|12 PM,2|1:00 pm,3                                                      # 60   # 11:00
        time,load|23:00-23:30,1|23:30-24:00,2|00:00-00:30,3                                      # 30   # 23:00
        hour ending,load|01:00,1|02:00,2|03:00,3                                                 # 60   # 00:00
        time,load (MWh)|00:00,0.25|00:15,0.5|00:30,0.75                                          # 15   # 00:00
        when,load|2025-03-01T01:00Z,2|2025-03-01T00:00Z,1|2025-03-01T02:00Z,3                    # 60   # 2025-03-01T00:00Z
        time,load|2025-03-30 01:00+01:00,1|2025-03-30 03:00+02:00,2|2025-03-30 04:00+02:00,3     # 60   # 2025-03-30T01:00+01:00
        time,load|2025-03-01 00:00-05:00,1|2025-03-01 01:00-05:00,2|2025-03-01 02:00-05:00,3     # 60   # 2025-03-01T00:00-05:00
        time,load|2025-03-01 00:00-01:00,1|2025-03-01 01:00-02:00,2|2025-03-01 02:00-03:00,3     # 60   # 2025-03-01T00:00
        time,load|2025-03-30 01:00,1|2025-03-30 03:00,2|2025-03-30 04:00,3                       # 60   # 2025-03-30T01:00
        time,load|2025-10-26 03:00,3|2025-10-26 02:00,2|2025-10-26 02:00,1                       # 60   # 2025-10-26T02:00
        time,load|2025-03-29 00:00+01:00,1|2025-03-30 00:00+01:00,2|2025-03-31 00:00+02:00,3     # 1440 # 2025-03-29T00:00+01:00
        date,load|01/03/2025,1|02/03/2025,2|03/03/2025,3                                         # 1440 # 2025-03-01T00:00
        date,load|3/1/25,1|3/2/25,2|3/3/25,3                                                     # 1440 # 2025-03-01T00:00
        time,load|01/03/2025 00:00,1|01/03/2025 00:05,2|01/03/2025 00:10,3                       # 5    # 01/03/2025 00:00
        date;time;load|1 Mar 2025;23:00;1|2 Mar 2025;0:00;2|2 Mar 2025;1:00;3                    # 60   # 2025-03-01T23:00
        date,period,load|20250301,47,1|20250301,48,2|20250302,1,3                                # 30   # 2025-03-01T23:00
        Year,Month,Day,Period,load|2020,1,31,24,1|2020,2,1,1,2|2020,2,1,2,3                      # 60   # 2020-01-31T23:00
        timestamp,load|1740787200,1|1740788100,2|1740789000,3                                    # 15   # 2025-03-01T00:00Z
        start,end,load|10:00,10:10,1|10:10,10:20,2|10:20,10:30,3                                 # 10   # 10:00
        [{"time": "0:20", "load": 3}, {"time": "0:10", "load": 2}, {"time": "0:00", "load": 1}]  # 10   # 00:00
        """)
    void timesGiveTheOrderAndTheLength(String totals, double minutes, String firstTime) {
        Dispatch dispatch = read(totals, null, null);
        assertThat(dispatch.horizon().totals()).containsExactly(1, 2, 3);
        assertThat(dispatch.horizon().periodMinutes()).isEqualTo(minutes);
        assertThat(dispatch.horizon().times().stream().findFirst().orElse(null)).isEqualTo(firstTime);
        assertThat(dispatch.rules(1).rampUp()).isCloseTo(2000 * minutes / 60, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '!', quoteCharacter = '`', textBlock = """
        demand|0,420|1,515                                              #                          #                           # row's number
        ,load|0,1|1,2|3,3                                               #                          #                           # '3' follows '1'
        time,load|2025-03-01 01:00,1|2025-03-01 02:00,1|2025-03-01 04:00,1 #                       #                           # '2025-03-01 04:00' follows
        time (UTC),load|2025-03-30 00:00,1|2025-03-30 01:00,1|2025-03-30 03:00,1 #                 #                           # not evenly spaced
        date,load|2025-01-01,1|2025-02-01,1|2025-03-01,1                #                          #                           # one length
        time,zone,load|0:00,n,1|12:00,n,1|0:00,s,1|12:00,s,1            #                          #                           # also on line 2
        time,load|00:00,1|1 o'clock,2                                   #                          #                           # cannot be read
        time,load|00:00,1|00:15,2                                       #                          # periodMinutes=60          # leave periodMinutes out
        temperature|20|21                                               #                          #                           # 'temperature'
        time,value (EUR/MWh)|0:00,20                                    #                          #                           # not in the unit
        time,load factor|0:00,0.5                                       #                          #                           # totalsColumn
        load,north|1,2                                                  #                          # strictColumns=true        # 'north' holds numbers
        load|1                                                          #                          # totalsColumn=south        # no column has
        time,load|1:00,1|0:00,2                                         # wind|50|60               #                           # cannot be matched
        hour,load|0,1|1,2                                               # hour,wind|12,50|13,60    #                           # is for '12'
        time,load|2025-03-01 00:00Z,1                                   # time,wind|2025-03-01 00:00+01:00,9 #                 # same times
        load|1                                                          # wind|80                  # availabilityUnit=fraction # put (%)
        """)
    void whatIsUnclearIsRefusedWithItsCause(String totals, String availability, String query, String words) {
        assertThatThrownBy(() -> read(totals, availability, query))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '!', textBlock = """
        wind|100|400                                               #
        wind|0.25|1                                                # availabilityUnit=fraction
        wind (%)|25|100                                            #
        wind|25%|100%                                              #
        time;wind|2025-03-01 02:00 CET;400|2025-03-01 01:00 CET;100 #
        """)
    void availabilityIsMatchedByTimeAndAFractionIsOfTheCapacity(String availability, String query) {
        assertThat(read("time,load|2025-03-01 00:00Z,1|2025-03-01 01:00Z,2", availability, query)
                        .rules(0)
                        .series()
                        .max())
                .containsExactly(100, 400);
    }
}
