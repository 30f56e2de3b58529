//! A text gives an error or a plan, and that one's rows give it again.
#![no_main]

use undercroft::style::plan::Plan;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(plan) = Plan::parse(&Vec::from_iter(text.lines())) {
        assert_eq!(
            Plan::parse(plan.rows()).map(|it| it.outline()),
            Ok(plan.outline())
        );
    }
});
