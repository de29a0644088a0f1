//! Expressions as a graph in which equal subexpressions are one node.
//!
//! Operands always precede their users, so every traversal is a loop over indices and no
//! expression is too deep. Constructors fold constants and drop zeros and ones, which is what
//! reduces a general formula to the few terms that a given model needs.

use rustc_hash::FxHashMap;

use super::operator::{Binary, Unary};

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

impl Expr {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`, so that nodes can be hashed.
    Constant(u64),
    /// In a model, the state of this index.
    Input(usize),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    /// The second operand where the first is not zero, and the third elsewhere.
    Select(Expr, Expr, Expr),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Expr> {
        match self {
            Node::Constant(_) | Node::Input(_) => [None; 3],
            Node::Unary(_, a) => [Some(a), None, None],
            Node::Binary(_, a, b) => [Some(a), Some(b), None],
            Node::Select(test, a, b) => [Some(test), Some(a), Some(b)],
        }
        .into_iter()
        .flatten()
    }
}

/// Whole powers up to this one become products: faster, and defined for a negative base.
const LARGEST_EXPANDED_POWER: f64 = 1024.0;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Expr>,
    typical: FxHashMap<Expr, f64>,
}

impl Graph {
    /// Tells a tape how large `expr` typically is. Its own guess, from the operands, grows without bound where a
    /// function is applied to its own result.
    pub fn set_magnitude(&mut self, expr: Expr, magnitude: f64) {
        self.typical.insert(expr, magnitude);
    }

    pub fn magnitude(&self, expr: Expr) -> Option<f64> {
        self.typical.get(&expr).copied()
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, expr: Expr) -> Node {
        self.nodes[expr.index()]
    }

    fn intern(&mut self, node: Node) -> Expr {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Expr(self.nodes.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, value: f64) -> Expr {
        // Adding zero turns −0 into +0.
        self.intern(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn input(&mut self, index: usize) -> Expr {
        self.intern(Node::Input(index))
    }

    pub fn as_constant(&self, expr: Expr) -> Option<f64> {
        match self.node(expr) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn is_zero(&self, expr: Expr) -> bool {
        self.as_constant(expr) == Some(0.0)
    }

    pub fn unary(&mut self, op: Unary, a: Expr) -> Expr {
        match self.as_constant(a) {
            Some(value) => self.constant(op.apply(value)),
            None => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Expr, b: Expr) -> Expr {
        use Binary::{Add, Div, Mul, Pow, Sub};
        match (op, self.as_constant(a), self.as_constant(b)) {
            (_, Some(x), Some(y)) => self.constant(op.apply(x, y)),
            (Add, Some(0.0), _) => b,
            (Add | Sub, _, Some(0.0)) | (Div, Some(0.0), _) => a,
            (Sub, Some(0.0), _) => self.neg(b),
            (Sub, ..) if a == b => self.constant(0.0),
            (Add, ..) if a == b => self.scale(2.0, a),
            (Mul, Some(factor), _) => self.scale(factor, b),
            (Mul, _, Some(factor)) => self.scale(factor, a),
            (Div, _, Some(divisor)) => self.scale(1.0 / divisor, a),
            (Pow, _, Some(exponent)) => self.power(a, exponent),
            (Add | Mul, ..) => self.intern(Node::Binary(op, a.min(b), a.max(b))),
            _ => self.intern(Node::Binary(op, a, b)),
        }
    }

    pub fn select(&mut self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        match self.as_constant(test) {
            Some(0.0) => otherwise,
            Some(_) => then,
            None if then == otherwise => then,
            None => self.intern(Node::Select(test, then, otherwise)),
        }
    }

    /// `factor * a`. The constant comes first and absorbs any constant factor of `a`.
    pub fn scale(&mut self, factor: f64, a: Expr) -> Expr {
        if let Some(value) = self.as_constant(a) {
            return self.constant(if value == 0.0 { 0.0 } else { factor * value });
        }
        if let Node::Binary(Binary::Mul, first, rest) = self.node(a)
            && let Some(inner) = self.as_constant(first)
        {
            return self.scale(factor * inner, rest);
        }
        if factor == 1.0 {
            return a;
        }
        let constant = self.constant(factor);
        if factor == 0.0 { constant } else { self.intern(Node::Binary(Binary::Mul, constant, a)) }
    }

    /// `a + amount`.
    pub fn shift(&mut self, a: Expr, amount: f64) -> Expr {
        let amount = self.constant(amount);
        self.add(a, amount)
    }

    /// `base ^ exponent`.
    pub fn power(&mut self, base: Expr, exponent: f64) -> Expr {
        if exponent == 0.0 {
            self.constant(1.0)
        } else if exponent == 1.0 {
            base
        } else if exponent == 0.5 {
            self.unary(Unary::Sqrt, base)
        } else if exponent.fract() != 0.0 || exponent.abs() > LARGEST_EXPANDED_POWER {
            let exponent = self.constant(exponent);
            self.intern(Node::Binary(Binary::Pow, base, exponent))
        } else if exponent < 0.0 {
            let (one, positive) = (self.constant(1.0), self.power(base, -exponent));
            self.div(one, positive)
        } else {
            let half = self.power(base, (exponent / 2.0).floor());
            let square = self.mul(half, half);
            if exponent % 2.0 == 0.0 { square } else { self.mul(square, base) }
        }
    }

    pub fn add(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Sub, a, b)
    }

    pub fn mul(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Div, a, b)
    }

    pub fn neg(&mut self, a: Expr) -> Expr {
        self.scale(-1.0, a)
    }

    /// `total + a * b`.
    pub fn add_product(&mut self, total: Expr, a: Expr, b: Expr) -> Expr {
        let product = self.mul(a, b);
        self.add(total, product)
    }

    /// `total + factor * a`.
    pub fn add_scaled(&mut self, total: Expr, factor: f64, a: Expr) -> Expr {
        let product = self.scale(factor, a);
        self.add(total, product)
    }

    /// `Σ a[i] * b[i]`.
    pub fn dot(&mut self, a: &[Expr], b: &[Expr]) -> Expr {
        let zero = self.constant(0.0);
        a.iter().zip(b).fold(zero, |total, (&a, &b)| self.add_product(total, a, b))
    }

    /// Every node that `roots` depend on, themselves included, operands first.
    pub fn reachable(&self, roots: &[Expr]) -> Vec<Expr> {
        let mut needed = vec![false; self.size()];
        for root in roots {
            needed[root.index()] = true;
        }
        for index in (0..self.size()).rev() {
            if needed[index] {
                self.nodes[index].operands().for_each(|operand| needed[operand.index()] = true);
            }
        }
        (0..self.size()).filter(|&index| needed[index]).map(|index| Expr(index as u32)).collect()
    }

    /// The indices of the inputs that `roots` depend on.
    pub fn inputs_of(&self, roots: &[Expr]) -> Vec<usize> {
        let input = |expr| if let Node::Input(index) = self.node(expr) { Some(index) } else { None };
        self.reachable(roots).into_iter().filter_map(input).collect()
    }

    /// `roots` with input `i` replaced by `inputs[i]`.
    pub fn substitute(&mut self, roots: &[Expr], inputs: &[Expr]) -> Vec<Expr> {
        self.rewrite(roots, |graph, expr, _| match graph.node(expr) {
            Node::Input(index) => Some(inputs[index]),
            _ => None,
        })
    }

    /// `roots` with each node replaced by what `replace` returns for it, given the earlier nodes' images.
    pub fn rewrite(
        &mut self,
        roots: &[Expr],
        replace: impl Fn(&mut Graph, Expr, &FxHashMap<Expr, Expr>) -> Option<Expr>,
    ) -> Vec<Expr> {
        let mut image: FxHashMap<Expr, Expr> = FxHashMap::default();
        for expr in self.reachable(roots) {
            let new = replace(self, expr, &image).unwrap_or_else(|| match self.node(expr) {
                Node::Constant(_) | Node::Input(_) => expr,
                Node::Unary(op, a) => self.unary(op, image[&a]),
                Node::Binary(op, a, b) => self.binary(op, image[&a], image[&b]),
                Node::Select(test, a, b) => self.select(image[&test], image[&a], image[&b]),
            });
            if let Some(magnitude) = self.magnitude(expr) {
                self.set_magnitude(new, magnitude);
            }
            image.insert(expr, new);
        }
        roots.iter().map(|root| image[root]).collect()
    }

    /// Prepares `roots` for evaluation at single points, in double precision.
    pub fn scalar(&self, roots: &[Expr]) -> Scalar {
        let order = self.reachable(roots);
        Scalar {
            steps: order.iter().map(|&expr| (expr, self.node(expr))).collect(),
            roots: roots.to_vec(),
            values: vec![0.0; order.last().map_or(0, |last| last.index() + 1)],
        }
    }
}

/// Expressions evaluated one point at a time: slow, exact, and the yardstick for the tape.
#[derive(Clone, Debug)]
pub struct Scalar {
    steps: Vec<(Expr, Node)>,
    roots: Vec<Expr>,
    values: Vec<f64>,
}

impl Scalar {
    pub fn evaluate(&mut self, inputs: &[f64]) -> Vec<f64> {
        for &(expr, node) in &self.steps {
            let value = |operand: Expr| self.values[operand.index()];
            self.values[expr.index()] = match node {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Input(index) => inputs[index],
                Node::Unary(op, a) => op.apply(value(a)),
                Node::Binary(op, a, b) => op.apply(value(a), value(b)),
                Node::Select(test, a, b) => value(if value(test) != 0.0 { a } else { b }),
            };
        }
        self.roots.iter().map(|root| self.values[root.index()]).collect()
    }
}
