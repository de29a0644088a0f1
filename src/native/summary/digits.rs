//! Numbers with as many digits as they deserve.

/// How many decimals show `digits` significant digits of `value`.
fn decimals(value: f64, digits: i32) -> usize {
    if value.is_normal() {
        (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 17) as usize
    } else {
        6
    }
}

/// A number with so many significant `digits`.
pub fn significant(value: f64, digits: i32) -> String {
    format!("{value:.*}", decimals(value, digits))
}

/// A real number, rounded to the second digit of its error.
pub fn real(value: f64, error: f64) -> String {
    complex(value, 0.0, error)
}

/// A complex number, rounded to the second digit of its error.
pub fn complex(re: f64, im: f64, error: f64) -> String {
    let places = decimals(error, 2);
    let imaginary = if im == 0.0 {
        String::new()
    } else {
        format!(" {} {:.places$}i", if im < 0.0 { '-' } else { '+' }, im.abs())
    };
    format!("{re:.places$}{imaginary} ± {error:.places$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_eigenvalue_is_rounded_to_its_error() {
        assert_eq!(complex(-0.100_049, 2.000_31, 0.002_34), "-0.1000 + 2.0003i ± 0.0023");
        assert_eq!(complex(-1234.56, 0.0, 31.0), "-1235 ± 31");
    }
}
