//! Collects a diagram's vertices and edges within the limits.

use rustc_hash::FxHashMap;

use crate::document::{Edge, Fault, Graph, Limits, Place, Vertex};

pub(super) struct Builder<'a> {
    pub graph: Graph,
    pub indices: FxHashMap<String, usize>,
    label_bytes: usize,
    limits: &'a Limits,
}

impl<'a> Builder<'a> {
    pub fn new(place: Place, limits: &'a Limits) -> Self {
        Self {
            graph: Graph { place, ..Graph::default() },
            indices: FxHashMap::default(),
            label_bytes: 0,
            limits,
        }
    }

    /// The place of the diagram's line `index`, counted from 0.
    pub fn place(&self, index: usize) -> Place {
        Place::on_line(self.graph.place.line + index as u32)
    }

    /// The vertex called `id`, which its first mention creates.
    pub fn vertex(&mut self, id: &str, place: Place) -> Result<usize, Fault> {
        if let Some(&index) = self.indices.get(id) {
            return Ok(index);
        }
        let index = self.graph.vertices.len();
        self.limits.check_nodes(index + self.graph.edges.len(), place)?;
        self.graph.vertices.push(Vertex { id: id.to_owned(), label: String::new(), place });
        self.indices.insert(id.to_owned(), index);
        Ok(index)
    }

    /// A new vertex of a tree, with an edge from its parent.
    pub fn child(&mut self, parent: Option<usize>, label: &str, place: Place) -> Result<usize, Fault> {
        let child = self.vertex(&format!("#{}", self.graph.vertices.len()), place)?;
        self.label(child, label.trim().to_owned(), place);
        parent.map_or(Ok(()), |parent| self.edge(parent, child, "", place)).map(|()| child)
    }

    /// Keeps a statement's fault with the graph, unless it is a refusal of the whole file.
    pub fn pass_over(&mut self, fault: Fault) -> Result<(), Fault> {
        if fault.is_past_limit() {
            return Err(fault);
        }
        self.graph.fault.get_or_insert(fault);
        Ok(())
    }

    pub fn label(&mut self, vertex: usize, label: String, place: Place) {
        let vertex = &mut self.graph.vertices[vertex];
        (vertex.label, vertex.place) = (label, place);
    }

    /// An edge from each of `sources` to each of `targets`.
    pub fn edges(
        &mut self,
        sources: &[usize],
        targets: &[usize],
        label: &str,
        place: Place,
    ) -> Result<(), Fault> {
        sources
            .iter()
            .try_for_each(|&from| targets.iter().try_for_each(|&to| self.edge(from, to, label, place)))
    }

    pub fn edge(&mut self, from: usize, to: usize, label: &str, place: Place) -> Result<(), Fault> {
        self.label_bytes += label.len();
        self.limits.check_nodes(self.graph.vertices.len() + self.graph.edges.len(), place)?;
        self.limits.check_unpacked_bytes(self.label_bytes)?;
        self.graph.edges.push(Edge { from, to, label: label.trim().to_owned(), place });
        Ok(())
    }
}
