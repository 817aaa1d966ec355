//! System variables, options and the state of `random`.

use std::time::Instant;

use lasker_analysis::builtins::{Latitude, SWITCHES};
use lasker_engine::Scalar;

use super::Machine;
use crate::algebra::{BaseRing, Coefficients, checked_size};
use crate::code::SystemVariable;
use crate::error::{Outcome, fail, refuse};
use crate::values::{Choice, Value};

#[derive(Clone)]
pub(crate) struct Settings {
    /// Few of them change a result, since the engine's bases are always reduced.
    pub options: u64,
    pub degree_bound: i64,
    pub multiplicity_bound: i64,
    pub print_level: i64,
    pub page_width: i64,
    pub(super) echo: i64,
    pub(super) trace: i64,
    started: Instant,
    pub ticks_per_second: i64,
    pub seed: i64,
    pub used_random: bool,
    /// What `system("HC")` tells of the last standard basis under a local ordering.
    pub corner_degree: i64,
}

impl Settings {
    pub(super) fn new() -> Self {
        let mut settings = Self {
            options: 0,
            degree_bound: 0,
            multiplicity_bound: 0,
            print_level: 0,
            page_width: 80,
            echo: 0,
            trace: 0,
            started: Instant::now(),
            ticks_per_second: 1,
            seed: 1,
            used_random: false,
            corner_degree: 0,
        };
        for name in ["redefine", "usage", "prompt"] {
            settings.set_option(name, true);
        }
        settings
    }

    fn bit(name: &str) -> Option<u64> {
        SWITCHES.iter().find(|switch| switch.name == name).map(|switch| 1 << switch.bit)
    }

    pub(crate) fn has_option(&self, name: &str) -> bool {
        Self::bit(name).is_some_and(|bit| self.options & bit != 0)
    }

    /// Tells whether there is such an option.
    pub(crate) fn set_option(&mut self, name: &str, is_on: bool) -> bool {
        let Some(bit) = Self::bit(name) else { return false };
        if is_on {
            self.options |= bit;
        } else {
            self.options &= !bit;
        }
        true
    }

    pub(crate) fn option_names(&self) -> impl Iterator<Item = &'static str> {
        SWITCHES.iter().map(|switch| switch.name).filter(|name| self.has_option(name))
    }

    /// Some options belong to the ring, which keeps them while another is current.
    pub(super) fn change_ring(&mut self, old: Option<&BaseRing>, new: Option<&BaseRing>) {
        const OF_RINGS: [&str; 3] = ["redTail", "redThrough", "intStrategy"];
        if let Some(old) = old {
            old.options.set(Some(self.options));
        }
        let Some(new) = new else { return };
        let Some(kept) = new.options.get() else { return self.choose_options_for(new) };
        let mask: u64 = OF_RINGS.into_iter().filter_map(Self::bit).sum();
        self.options = self.options & !mask | kept & mask;
    }

    /// Sets the options that Singular chooses for a new ring.
    fn choose_options_for(&mut self, ring: &BaseRing) {
        let is_graded = ring.is_global() && ring.blocks[0].name != "lp";
        self.set_option("redTail", is_graded);
        self.set_option("redThrough", is_graded);
        self.set_option(
            "intStrategy",
            ring.field().characteristic() == 0
                || ring.parameter_count() > 0 && ring.galois().is_none(),
        );
    }

    /// The next number of the minimal standard generator of Park and Miller, below 2^31 - 1.
    pub(crate) fn random(&mut self) -> i64 {
        self.used_random = true;
        self.seed = (self.seed.rem_euclid(i32::MAX.into()).max(1) * 16807) % i64::from(i32::MAX);
        self.seed
    }
}

impl Machine<'_> {
    pub(super) fn system_variable(&mut self, variable: SystemVariable) -> Outcome<Value> {
        self.rest_on(match variable {
            SystemVariable::Basering | SystemVariable::Minpoly => self.ring_choice(),
            SystemVariable::Last => self.last_choice,
            SystemVariable::Timer => Some(Choice { maker: "timer", latitude: Latitude::Moment }),
            _ => None,
        });
        let settings = &self.settings;
        Ok(match variable {
            SystemVariable::Basering => Value::Ring(self.ring()?),
            SystemVariable::Last => self.last.clone(),
            SystemVariable::Current => Value::Package(self.package),
            SystemVariable::Newline => "\n".into(),
            SystemVariable::Voice => (self.level() + 1).into(),
            SystemVariable::Timer => Value::Int(
                (settings.started.elapsed().as_secs_f64() * settings.ticks_per_second as f64)
                    as i64,
            ),
            SystemVariable::Minpoly => {
                let ring = self.ring()?;
                // The one number that is not reduced by the minimal polynomial.
                let minpoly = ring.coefficients().minpoly.filter(|_| ring.galois().is_none());
                Value::number(ring.in_parameter(&minpoly.unwrap_or_default()).into())
            }
            SystemVariable::Noether => Value::poly(self.ring()?.zero()),
            SystemVariable::Short => self.current().is_some_and(|ring| ring.short.get()).into(),
            SystemVariable::DegreeBound => settings.degree_bound.into(),
            SystemVariable::MultiplicityBound => settings.multiplicity_bound.into(),
            SystemVariable::PrintLevel => settings.print_level.into(),
            SystemVariable::PageWidth => settings.page_width.into(),
            SystemVariable::Echo => settings.echo.into(),
            SystemVariable::Trace => settings.trace.into(),
        })
    }

    pub(super) fn set_system_variable(
        &mut self,
        variable: SystemVariable,
        value: &Value,
    ) -> Outcome<()> {
        match variable {
            SystemVariable::Minpoly => return self.set_minpoly(value),
            SystemVariable::Noether if value.to_poly(&*self.ring()?)?.is_zero() => return Ok(()),
            SystemVariable::Noether => refuse!("a highest corner in `noether`"),
            _ => {}
        }
        let (int, settings) = (value.as_int()?, &mut self.settings);
        match variable {
            SystemVariable::Short => {
                if let Some(ring) = self.current() {
                    ring.short.set(int != 0 && ring.has_short_names());
                }
            }
            SystemVariable::DegreeBound => {
                settings.degree_bound = int;
                settings.set_option("degBound", int != 0);
            }
            SystemVariable::MultiplicityBound => {
                settings.multiplicity_bound = int;
                settings.set_option("multBound", int != 0);
            }
            SystemVariable::PrintLevel => settings.print_level = int,
            SystemVariable::PageWidth => settings.page_width = int,
            SystemVariable::Timer => {}
            SystemVariable::Echo => settings.echo = int,
            SystemVariable::Trace => settings.trace = int,
            _ => fail!("this system variable cannot be assigned to"),
        }
        Ok(())
    }

    /// As in Singular, the ring's variables are lost.
    fn set_minpoly(&mut self, value: &Value) -> Outcome<()> {
        let ring = self.ring()?;
        let number = value.to_poly(&ring)?;
        if number.is_zero() {
            return Ok(());
        }
        if ring.parameter_count() != 1 || !ring.is_constant(&number) || number.scalar().is_some() {
            fail!(
                "`minpoly` needs a ring with one parameter, and a polynomial in it that is not constant"
            );
        }
        checked_size(number.numerator().degree())?;
        let minpoly: std::sync::Arc<[Scalar]> = ring.dense_coefficients(&number).into();
        if ring.coefficients().minpoly.is_some_and(|old| old == minpoly) {
            return Ok(());
        }
        if ring.is_algebraic() || !ring.quotient.is_empty() {
            refuse!("a new `minpoly` in a quotient ring or an algebraic extension");
        }
        Coefficients::check_minpoly(ring.field(), &minpoly)?;
        ring.set_minpoly(minpoly);
        self.empty_ring(&ring);
        self.influence_ring();
        let name = self.intern(&self.ring_name());
        self.influence_visible(name);
        self.ring_changed();
        Ok(())
    }
}
