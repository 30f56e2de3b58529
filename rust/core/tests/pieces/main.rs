//! Pieces as they are downloaded: measuring, sorting, and the items that are made of them.

mod assembling;
mod measuring;
mod models;
mod sorting;
