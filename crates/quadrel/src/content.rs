use crate::Value;

/// What a block holds: NODETYPE in Samet (1982).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    /// Only absent pixels.
    White,
    /// Only pixels of this value. In a region it is 1.
    Black(Value),
    /// Pixels that differ.
    Gray,
}

impl Content {
    /// The value of a black block.
    pub const fn value(self) -> Option<Value> {
        if let Self::Black(value) = self { Some(value) } else { None }
    }
}

impl From<Option<Value>> for Content {
    fn from(value: Option<Value>) -> Self {
        value.map_or(Self::White, Self::Black)
    }
}

/// The colour of what lies beyond the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Border {
    /// Absent pixels.
    White,
    /// Pixels of value 1.
    Black,
}
