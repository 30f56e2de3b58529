//! Telling a designer which name was probably meant.

use std::collections::BTreeSet;

/// The names that mean something in one place.
#[derive(Clone, Debug, Default)]
pub struct Names(BTreeSet<String>);

impl<T: Into<String>> FromIterator<T> for Names {
    fn from_iter<I: IntoIterator<Item = T>>(names: I) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<String>> Extend<T> for Names {
    fn extend<I: IntoIterator<Item = T>>(&mut self, names: I) {
        self.0.extend(names.into_iter().map(Into::into));
    }
}

impl Names {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name.trim())
    }

    /// "Did you mean ...?", if `name` is unknown and looks like a typo of a known name. Names that
    /// differ only in a number at their end do not count as typos.
    pub fn slip(&self, name: &str) -> Option<String> {
        let stem = |name| str::trim_end_matches(name, |it: char| it.is_ascii_digit() || it == '_');
        let others = self.0.iter().filter(|other| stem(other) != stem(name));
        let near =
            (!self.has(name)).then(|| nearest(name.trim(), others.map(String::as_str)))??;
        // Nothing says that the name must match, so it has to be very near.
        let [own, other] = [name.trim(), near].map(str::to_lowercase);
        let is_slip = strsim::osa_distance(&own, &other) <= usize::from(own.chars().count() > 3);
        is_slip.then(|| format!("Did you mean \"{near}\"?"))
    }

    /// A warning if `key`, in the dictionary `property`, is unknown. `lack` says what does not
    /// exist.
    pub fn check_key(&self, property: &str, key: &str, lack: &str) -> Option<String> {
        if self.has(key) {
            return None;
        }
        let near = nearest(key.trim(), self.0.iter().map(String::as_str));
        let remedy = match near {
            _ if is_list(key) => "Give each name an entry of its own.".to_owned(),
            Some(near) => format!("Did you mean \"{near}\"?"),
            None => "Correct the key, or remove the entry.".to_owned(),
        };
        Some(format!(
            "{property}[\"{key}\"] has no effect, since {lack}. {remedy}"
        ))
    }
}

/// Whether several names were typed where one belongs.
pub fn is_list(name: &str) -> bool {
    name.contains([',', ';', '、', '，'])
}

/// The known name of which `name` is probably a typo. Case is ignored.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.chars().take(40).collect::<String>().to_lowercase();
    let folded = fold(name);
    let tolerance = folded.chars().count().div_ceil(3);
    known
        .take(1000)
        .map(|other| (strsim::osa_distance(&folded, &fold(other)), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, other)| other)
}
