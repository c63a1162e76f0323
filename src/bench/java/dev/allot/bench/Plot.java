package dev.allot.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** One panel of lines. */
final class Plot {
    private static final int WIDTH = 560;
    private static final int HEIGHT = 440;

    /** Colours that stay apart under colour blindness. */
    private static final int[] COLOURS = {0xd55e00, 0x0072b2, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555};

    private final DefaultXYDataset lines = new DefaultXYDataset();
    private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    private final JFreeChart chart;
    private int named;

    Plot(String title, String x, String y, boolean logarithmic) {
        XYPlot plot = new XYPlot(lines, new NumberAxis(x), logarithmic ? logAxis(y) : new NumberAxis(y), renderer);
        plot.getDomainAxis().setUpperMargin(0.02);
        chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 15), plot, true);
        chart.setBackgroundPaint(Color.WHITE);
    }

    private static ValueAxis logAxis(String label) {
        LogAxis axis = new LogAxis(label);
        axis.setTickUnit(new NumberTickUnit(1));
        return axis;
    }

    void line(String name, double[] x, double[] y) {
        draw(name, x, y, new Color(COLOURS[named++ % COLOURS.length]), 2);
    }

    /** One of many, without a name in the legend. */
    void faintLine(double[] x, double[] y) {
        renderer.setSeriesVisibleInLegend(lines.getSeriesCount(), false);
        draw("line " + lines.getSeriesCount(), x, y, new Color(0, 114, 178, 90), 1);
    }

    private void draw(String name, double[] x, double[] y, Color colour, float width) {
        renderer.setSeriesPaint(lines.getSeriesCount(), colour);
        renderer.setSeriesStroke(lines.getSeriesCount(), new BasicStroke(width));
        lines.addSeries(name, new double[][] {x, y});
    }

    static void save(String file, Plot... panels) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH * panels.length, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        for (int k = 0; k < panels.length; k++) {
            panels[k].chart.draw(canvas, new Rectangle(k * WIDTH, 0, WIDTH, HEIGHT));
        }
        ImageIO.write(
                image,
                "png",
                Files.createDirectories(Path.of("docs", "images")).resolve(file).toFile());
    }
}
