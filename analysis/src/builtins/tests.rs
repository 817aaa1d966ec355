//! Each expectation here was tried in Singular 4.4.1.

use super::Type::*;
use super::*;

fn call(name: &str, arguments: &[Type]) -> Result<Type, Mismatch> {
    operator(name).or(lookup(name)).unwrap().resolve(arguments)
}

#[test]
fn every_entry_has_help_and_every_function_an_overload() {
    for entry in all() {
        assert!(entry.help.ends_with('.'), "{}", entry.name);
        let is_called = matches!(entry.kind, Kind::Function | Kind::Procedure | Kind::Extra);
        assert!(!is_called || !entry.overloads.is_empty(), "{}", entry.name);
    }
}

#[test]
fn an_exact_overload_wins_over_a_conversion() {
    assert_eq!(call("std", &[Module]), Ok(Module));
    assert_eq!(call("std", &[Poly]), Ok(Ideal));
    assert_eq!(call("quotient", &[Module, Module]), Ok(Ideal));
    assert_eq!(call("+", &[Int, Poly]), Ok(Poly));
    assert_eq!(call("*", &[Ideal, Vector]), Ok(Module));
    assert_eq!(call("[", &[Matrix, Int, Int]), Ok(Poly));
}

#[test]
fn a_wrong_count_is_told_from_wrong_types() {
    assert_eq!(call("size", &[Ideal, Int]), Err(Mismatch::Count));
    assert_eq!(call("std", &[String]), Err(Mismatch::Types));
    assert_eq!(call("+", &[String, Int]), Err(Mismatch::Types));
}

#[test]
fn ideals_are_not_compared_although_matrices_are() {
    assert_eq!(call("==", &[Ideal, Matrix]), Ok(Int));
    assert_eq!(call("==", &[Ideal, Ideal]), Err(Mismatch::Types));
    assert_eq!(call("*", &[Module, Module]), Err(Mismatch::Types));
}

#[test]
fn an_unknown_argument_leaves_open_what_depends_on_it() {
    assert_eq!(call("std", &[Def]), Ok(Def));
    assert_eq!(call("size", &[Def]), Ok(Int));
    assert_eq!(call("quotient", &[Def, String]), Err(Mismatch::Types));
}

#[test]
fn a_last_parameter_may_repeat() {
    assert_eq!(call("intersect", &[Ideal; 7]), Ok(Ideal));
    assert_eq!(call("list", &[]), Ok(List));
    assert!(lookup("imap").unwrap().takes_name_at(1, 2));
    assert!(!lookup("imap").unwrap().takes_name_at(0, 2));
}

#[test]
fn assignment_is_wider_than_conversion() {
    assert!(Ideal.accepts(Matrix) && !Matrix.converts_to(Ideal));
    assert!(!Poly.accepts(Ideal) && !Int.accepts(BigInt) && !String.accepts(Int));
    assert!(Ideal.collects(Poly) && !Poly.collects(Poly));
}

#[test]
fn rings_and_reserved_words() {
    let entry = |name| lookup(name).unwrap();
    assert!(entry("maxideal").needs_ring() && entry("minpoly").needs_ring());
    assert!(!entry("size").needs_ring() && !entry("varstr").needs_ring());
    assert!(entry("varstr").choose(&[Int]).unwrap().needs_ring());
    assert!(entry("std").is_reserved() && !entry("res").is_reserved());
    assert_eq!(entry("primEHV").kind, Kind::Extra);
}

#[test]
fn every_described_procedure_is_in_its_library() {
    for (name, files) in &table::TABLE.of_libraries {
        for (file, _) in files {
            let library = crate::library_index::library(file).unwrap();
            assert!(library.procedures().any(|it| it.name == *name), "{name} of {file}");
        }
    }
}
