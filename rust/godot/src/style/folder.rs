//! Finding and sorting the models in a folder.

use godot::classes::{Mesh, MeshInstance3D, ResourceLoader};
use godot::prelude::*;
use undercroft::style::pieces::{Candidate, sort};

use super::model::{Materials, Model};

/// The most models that are sorted, and the most folders that are searched for them.
const MOST: usize = 1000;
/// A pack may come in several formats. The earliest here is taken.
const FORMATS: [&str; 8] = ["tscn", "scn", "glb", "gltf", "blend", "fbx", "dae", "obj"];

/// The path of each model, in the order of their names.
fn models(folder: &str) -> Result<Vec<GString>, String> {
    let (mut found, mut folders) = (Vec::new(), vec![GString::from(folder)]);
    let mut next = 0;
    while let Some(folder) = folders.get(next).cloned() {
        next += 1;
        for entry in ResourceLoader::singleton()
            .list_directory(&folder)
            .as_slice()
        {
            let (path, extension) = (folder.path_join(entry), entry.get_extension().to_lower());
            if entry.ends_with("/") {
                folders.push(path);
            } else if let Some(format) = FORMATS.iter().position(|&it| extension == it) {
                let name = entry
                    .to_string()
                    .split('.')
                    .next()
                    .unwrap_or_default()
                    .to_owned();
                let is_twice = FORMATS
                    .iter()
                    .any(|&it| entry.get_basename().get_extension() == it);
                let name = if is_twice {
                    name
                } else {
                    entry.get_basename().to_string()
                };
                found.push((name, format, path.to_string()));
            }
        }
        if folders.len() > MOST {
            return Err(format!(
                "it has more than {MOST} folders. Choose the folder of one pack"
            ));
        }
    }
    found.sort_unstable();
    found.dedup_by(|later, first| later.0 == first.0);
    match found.len() {
        0 => Err(format!(
            "it holds no model. Choose a folder of the project with imported files of one of these types: {}",
            FORMATS.join(", ")
        )),
        count if count > MOST => Err(format!(
            "it holds {count} models, and the limit is {MOST}. Choose the folder of one pack, or \
             copy the floors and walls that you want into a folder of their own"
        )),
        _ => Ok(found.iter().map(|it| GString::from(&it.2)).collect()),
    }
}

/// Godot imports an OBJ file as a mesh, and not as a scene.
fn load_scene(path: &GString) -> Option<Gd<PackedScene>> {
    let resource = ResourceLoader::singleton().load(path)?;
    let mesh = match resource.try_cast::<PackedScene>() {
        Ok(scene) => return Some(scene),
        Err(other) => other.try_cast::<Mesh>().ok()?,
    };
    let (mut node, mut scene) = (MeshInstance3D::new_alloc(), PackedScene::new_gd());
    node.set_name(&path.get_file().get_basename());
    node.set_mesh(&mesh);
    scene.pack(&node);
    node.free();
    Some(scene)
}

/// The scenes for each role. An error follows the folder's path.
pub fn sorted(folder: &str) -> Result<[Vec<Gd<PackedScene>>; 8], String> {
    let (mut scenes, mut candidates) = (Vec::new(), Vec::new());
    for path in models(folder)? {
        let Some(scene) = load_scene(&path) else {
            continue;
        };
        let Ok(model) = Model::read(&scene, 1.0, &mut Materials::default()) else {
            continue;
        };
        if model.is_stripped {
            return Err("its models have no meshes in this export. Make the style in the editor, save it, and load that".to_owned());
        }
        candidates.push(Candidate::new(
            &path.get_file().get_basename().to_string(),
            &model.parts,
        ));
        scenes.push(scene);
    }
    Ok(sort(&candidates).map(|list| list.iter().map(|&it| scenes[it].clone()).collect()))
}
