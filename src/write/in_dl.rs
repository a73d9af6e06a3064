//! Has serde write an answer in DL notation.
//!
//! Serde passes no context to what it serialises. But a text that depends on the notation comes as
//! something to display, and its alternate form `{:#}` is the DL notation. All else is passed on.

use std::fmt::Display;

use serde::ser::{self, Serialize, Serializer};

/// Wraps a value, or a serialiser or one of its parts.
pub(super) struct InDl<T>(pub T);

impl<T: Serialize + ?Sized> Serialize for InDl<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(InDl(serializer))
    }
}

type Name = &'static str;

/// Methods that are passed on, each with its arguments and its result.
macro_rules! pass_on {
    (plain: $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
    (with_value: $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $($name: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &InDl(value))
        }
    )*};
    (opening: $($method:ident($($name:ident: $type:ty),*) -> $part:ident)*) => {$(
        type $part = InDl<S::$part>;

        fn $method(self, $($name: $type),*) -> Result<Self::$part, S::Error> {
            self.0.$method($($name),*).map(InDl)
        }
    )*};
    (parts: $($part:ident { $($method:ident($($name:ident: $type:ty)?))* })*) => {$(
        impl<S: ser::$part> ser::$part for InDl<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: $type,)? value: &T) -> Result<(), S::Error> {
                self.0.$method($($name,)? &InDl(value))
            })*

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

impl<S: Serializer> Serializer for InDl<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn collect_str<T: Display + ?Sized>(self, text: &T) -> Result<S::Ok, S::Error> {
        self.0.collect_str(&format_args!("{text:#}"))
    }

    pass_on! { plain:
        serialize_bool(it: bool) serialize_i8(it: i8) serialize_i16(it: i16) serialize_i32(it: i32)
        serialize_i64(it: i64) serialize_i128(it: i128) serialize_u8(it: u8) serialize_u16(it: u16)
        serialize_u32(it: u32) serialize_u64(it: u64) serialize_u128(it: u128) serialize_f32(it: f32)
        serialize_f64(it: f64) serialize_char(it: char) serialize_str(it: &str) serialize_bytes(it: &[u8])
        serialize_none() serialize_unit() serialize_unit_struct(name: Name)
        serialize_unit_variant(name: Name, index: u32, variant: Name)
    }
    pass_on! { with_value:
        serialize_some() serialize_newtype_struct(name: Name)
        serialize_newtype_variant(name: Name, index: u32, variant: Name)
    }
    pass_on! { opening:
        serialize_seq(length: Option<usize>) -> SerializeSeq
        serialize_map(length: Option<usize>) -> SerializeMap
        serialize_tuple(length: usize) -> SerializeTuple
        serialize_struct(name: Name, length: usize) -> SerializeStruct
        serialize_tuple_struct(name: Name, length: usize) -> SerializeTupleStruct
        serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize) -> SerializeTupleVariant
        serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize) -> SerializeStructVariant
    }
}

pass_on! { parts:
    SerializeSeq { serialize_element() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeTuple { serialize_element() }
    SerializeStruct { serialize_field(name: Name) }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeStructVariant { serialize_field(name: Name) }
}
