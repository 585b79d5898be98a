//! The picture of the trade-off between size and Eb/N0.

use itertools::Itertools;
use plotters::prelude::*;

use super::front::Offer;
use super::limits::Limit;
use super::report::Design;
use super::request::Link;
use crate::error::{Error, Result};
use crate::results::plot::{COLOURS, Drawn, FONT, SIZE};

/// Other candidates are shown up to this many dB above the last design, and this many times the size of the first.
const SHOWN_DB: f64 = 1.0;
const SHOWN_SIZE: f64 = 1.5;
const GREY: RGBColor = RGBColor(150, 150, 150);

/// `designs` has at least one. `offers` are the search's estimates of all candidates.
pub fn svg(designs: &[Design], offers: &[Offer], link: &Link) -> Result<String> {
    let mut text = String::new();
    draw(&mut text, designs, offers, link)
        .map_err(|why| Error::Tool(format!("cannot draw the plot: {why}")))?;
    Ok(text)
}

fn draw(text: &mut String, designs: &[Design], offers: &[Offer], link: &Link) -> Drawn {
    let confirmed = designs.iter().map(|design| (design.luts as f64, design.ebn0_db)).collect_vec();
    let (right, highest) = (SHOWN_SIZE * confirmed[0].0, confirmed[confirmed.len() - 1].1 + SHOWN_DB);
    let others = offers.iter().map(|offer| (offer.luts as f64, offer.ebn0_db));
    let others = others.filter(|&(luts, ebn0_db)| luts < right && ebn0_db < highest).collect_vec();
    let heights = confirmed.iter().chain(&others).map(|point| point.1);
    let (low, high) = heights.minmax().into_option().expect("there is a design");
    let margin = ((high - low) / 10.0).max(0.1);
    let (bottom, top) = (low - margin, high + margin);

    let area = SVGBackend::with_string(text, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let title =
        format!("Decoders for {} payload bits at a block error rate of {:e}", link.payload_bits, link.bler);
    let mut chart = ChartBuilder::on(&area)
        .margin(18)
        .x_label_area_size(48)
        .y_label_area_size(68)
        .caption(title + &link.sampling.medium.label(), (FONT, 20))
        .build_cartesian_2d(0.0..right, bottom..top)?;
    chart
        .configure_mesh()
        .x_desc(format!("{}, estimated", link.limits.fpga.luts()))
        .y_desc("Eb/N0 needed (dB)")
        .x_label_formatter(&|luts| format!("{luts:.0}"))
        .y_label_formatter(&|db| format!("{db:.2}"))
        .max_light_lines(0)
        .label_style((FONT, 17))
        .draw()?;

    let [blue, red] = [COLOURS[0], COLOURS[1]];
    chart
        .draw_series(others.iter().map(|&point| Circle::new(point, 3, GREY)))?
        .label("Candidates, as the search estimated them")
        .legend(|(x, y)| Circle::new((x + 10, y), 3, GREY));
    // A budget between two designs buys the smaller one, so the line is a staircase.
    let steps = confirmed
        .iter()
        .tuple_windows()
        .flat_map(|(&larger, &smaller)| [larger, (larger.0, smaller.1), smaller]);
    chart.draw_series(LineSeries::new(steps, blue.stroke_width(2)))?;
    let marker = |((number, design), &point): ((usize, &Design), _)| {
        let name = if design.fits { number.to_string() } else { "nearest".into() };
        EmptyElement::at(point)
            + Circle::new((0, 0), 6, blue.filled())
            + Text::new(name, (-18, 8), (FONT, 18))
    };
    chart
        .draw_series((1..).zip(designs).zip(&confirmed).map(marker))?
        .label("Confirmed designs")
        .legend(move |(x, y)| Circle::new((x + 10, y), 6, blue.filled()));
    if let Some(most) = link.limits.asked(Limit::Luts).filter(|&most| most < right) {
        chart
            .draw_series(LineSeries::new([(most, bottom), (most, top)], red))?
            .label("Your limit")
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], red));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperRight).label_font((FONT, 16));
    legend.background_style(WHITE.mix(0.85)).border_style(GREY).draw()?;
    area.present()
}
