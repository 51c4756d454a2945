//! "Why can't I see it?": the way from a paste's points to clip space, held against glam.

use glam::dcamera::rh;
use glam::{DMat4, DVec3};

use super::{ask, explain, words};
use crate::derivation::mistakes::Mistake;
use crate::geometry::Convention;
use crate::geometry::convention::Plane;

const GLM: &str = "glm::mat4 proj = glm::perspective(1.0f, 1.5f, 0.5f, 80.0f);\n\
    glm::mat4 view = glm::lookAt(glm::vec3(1, 2, 5), glm::vec3(0), glm::vec3(0, 1, 0));\n";

#[test]
fn every_librarys_transforms_send_a_vertex_where_glams_do() {
    let model = DMat4::from_translation(DVec3::new(1.0, 0.0, -2.0))
        * DMat4::from_rotation_y(0.5)
        * DMat4::from_scale(DVec3::splat(2.0));
    let whole = rh::proj::opengl::perspective(1.0, 1.5, 0.5, 80.0)
        * rh::view::look_at_mat4(DVec3::new(1.0, 2.0, 5.0), DVec3::ZERO, DVec3::Y)
        * model;
    for text in [
        &format!(
            "{GLM}glm::mat4 model = glm::translate(glm::mat4(1.0f), glm::vec3(1, 0, -2));\nmodel = glm::rotate(model, 0.5f, glm::vec3(0, 1, 0));\n\
            model = glm::scale(model, glm::vec3(2.0f));\nfloat vertices[] = {{ 0.5f, 1, 0, 9, 9,  0, 0, 0, 9, 9,  1, 0, 0, 9, 9 }};\n\
            glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 5 * sizeof(float), 0);"
        ),
        "const proj = mat4.create(), view = mat4.create(), model = mat4.create();\nmat4.perspective(proj, 1, 1.5, 0.5, 80);\nmat4.lookAt(view, [1, 2, 5], [0, 0, 0], [0, 1, 0]);\n\
         mat4.fromTranslation(model, [1, 0, -2]);\nmat4.rotateY(model, model, 0.5);\nmat4.scale(model, model, [2, 2, 2]);\nconst positions = [[0.5, 1, 0], [0, 0, 0], [1, 0, 0]];",
        "mat4 proj, view, model = GLM_MAT4_IDENTITY_INIT;\nglm_perspective(1.0f, 1.5f, 0.5f, 80.0f, proj);\nglm_lookat((vec3){1, 2, 5}, GLM_VEC3_ZERO, GLM_YUP, view);\n\
         glm_translate(model, (vec3){1, 0, -2});\nglm_rotate(model, 0.5f, GLM_YUP);\nglm_scale_uni(model, 2.0f);\nfloat vertices[] = {0.5f, 1, 0, 0, 0, 0, 1, 0, 0};",
        "import org.joml.*;\nMatrix4f mvp = new Matrix4f().perspective(1f, 1.5f, 0.5f, 80f).lookAt(1f, 2f, 5f, 0f, 0f, 0f, 0f, 1f, 0f).translate(1f, 0f, -2f).rotateY(0.5f).scale(2f);\n\
         float[] vertices = {0.5f, 1, 0, 0, 0, 0, 1, 0, 0};",
        "let proj = Mat4::perspective_rh_gl(1.0, 1.5, 0.5, 80.0);\nlet view = Mat4::look_at_rh(Vec3::new(1.0, 2.0, 5.0), Vec3::ZERO, Vec3::Y);\n\
         let model = Mat4::from_translation(Vec3::new(1.0, 0.0, -2.0)) * Mat4::from_rotation_y(0.5) * Mat4::from_scale(Vec3::splat(2.0));\n\
         let clip = proj * view * model * Vec4::new(0.5, 1.0, 0.0, 1.0);",
        "glMatrixMode(GL_PROJECTION);\nglLoadIdentity();\ngluPerspective(57.29577951, 1.5, 0.5, 80);\nglMatrixMode(GL_MODELVIEW);\nglLoadIdentity();\ngluLookAt(1, 2, 5, 0, 0, 0, 0, 1, 0);\n\
         glPushMatrix();\nglTranslatef(1, 0, -2);\nglRotatef(28.64788976, 0, 1, 0);\nglScalef(2, 2, 2);\nglVertex3f(0.5f, 1, 0);\nglPopMatrix();",
    ] {
        let found = explain(text);
        let clip = found.points.first().map(|fate| fate.sent.clip);
        assert!(
            clip.is_some_and(|own| own.abs_diff_eq(whole * DVec3::new(0.5, 1.0, 0.0).extend(1.0), 1e-6))
                && found.warnings().is_empty(),
            "{text}\n{clip:?}\n{}",
            words(&found)
        );
    }
}

#[test]
fn the_plane_that_loses_the_points_is_named() {
    let moved =
        |to: &str| format!("{GLM}glm::mat4 model = glm::translate(glm::mat4(1.0f), glm::vec3({to}));");
    let three = "const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight, 1, 90);\nconst box = new THREE.Mesh(shape, paint);\nscene.add(box);\n";
    for (text, plane, expected) in [
        (moved("2, 4, 10"), Plane::Near, "The model's origin is behind the eye"),
        (moved("-20, -40, -100"), Plane::Far, "it is 115 in front of the eye, and far is 80"),
        ("float vertices[] = {0, 0, 0, 9, 0, 0, 0, 9, 0};\nglm::mat4 projection = glm::ortho(0.f, 80.f, 0.f, 60.f, 0.1f, 9.f);\n\
          const char *vs = \"gl_Position = projection * vec4(at, 1.0);\";".into(), Plane::Near, "All 3 vertices are outside the near plane"),
        (moved("-9, 0, 0"), Plane::Left, "outside the left plane"),
        (
            format!("{three}camera.position.z = 120;"),
            Plane::Far,
            "it is 120 in front of the eye, and far is 90",
        ),
        (format!("{three}box.position.set(0, 0, -0.5);"), Plane::Near, "and near is 1"),
        (GLM.replace("80.0f", "4.0f"), Plane::Far, "The camera's target is outside the far plane"),
    ] {
        let found = explain(&text);
        assert!(
            found.points[0].outside.contains(&plane)
                && found.summary()[0].contains(expected)
                && !found.is_all_clear(),
            "{text}\n{}",
            words(&found)
        );
    }
    // With OpenGL's matrix, an API whose depth begins at 0 has its near plane at twice the distance.
    let close = "glm::mat4 proj = glm::perspective(1.f, 1.f, 1.f, 99.f), view(1.0f);\nglm::vec4 clip = proj * view * glm::vec4(0, 0, -1.5f, 1);";
    assert!(
        explain(close).points[0].outside.is_empty()
            && ask(close, Some(Convention::WGPU)).points[0].outside == [Plane::Near]
    );
}

#[test]
fn no_point_is_sent_through_a_matrix_that_is_not_known() {
    for rest in [
        "glm::mat4 view = camera.GetViewMatrix();\nglm::mat4 model(1.0f);\nglm::mat4 mvp = proj * view * model;",
        "glm::mat4 view(1.0f), model(1.0f);\nplace(model);\nglm::mat4 mvp = proj * view * model;",
        "float vertices[] = {0, 0, 3, 1, 0, 3, 0, 1, 3};",
    ] {
        let found = explain(&format!("glm::mat4 proj = glm::perspective(1.0f, 1.5f, 0.5f, 80.0f);\n{rest}"));
        assert!(found.points.is_empty() && found.warnings().is_empty(), "{rest}\n{}", words(&found));
    }
}

#[test]
fn what_goes_wrong_between_the_matrices_and_the_shader_is_named() {
    let upload = "glUniformMatrix4fv(glGetUniformLocation(id, \"P\"), 1, GL_FALSE, &proj[0][0]);\nshader.setMat4(\"V\", view);\n";
    for (rest, mistakes, expected) in [
        (
            "glm::mat4 model;\nmodel = glm::translate(model, glm::vec3(1));\nauto mvp = proj * view * model;",
            &[][..],
            "`model` is declared with no value",
        ),
        (
            "glm::mat4 model = glm::mat4();\nauto mvp = proj * view * model;",
            &[],
            "`glm::mat4()` is all zeros",
        ),
        ("glm::mat4 model(1.0f);\nglm::translate(model, glm::vec3(1));", &[], "the result is not kept"),
        (
            "glm::mat4 model = glm::rotate(glm::mat4(1.0f), 90.0f, glm::vec3(0, 1, 0));",
            &[Mistake::DegreesAsRadians],
            "takes radians",
        ),
        (
            "auto mvp = model * view * proj;",
            &[Mistake::WrongOrder],
            "a point meets the projection, then the view, then the model",
        ),
        (
            &format!("{upload}const char *vs = \"void main() {{ gl_Position = V * P * vec4(at, 1.0); }}\";"),
            &[Mistake::WrongOrder],
            "wrong order",
        ),
        (
            &format!("{upload}const char *vs = \"void main() {{ gl_Position = vec4(at, 1.0) * V * P; }}\";"),
            &[Mistake::Transposed],
            "Put the position last",
        ),
    ] {
        let found = explain(&format!("{GLM}{rest}"));
        assert!(
            found.mistakes() == mistakes && found.warnings().join(" ").contains(expected),
            "{rest}\n{}",
            words(&found)
        );
    }
    let twice = explain(&format!(
        "{GLM}glUniformMatrix4fv(at, 1, GL_TRUE, glm::value_ptr(glm::transpose(proj * view)));"
    ));
    assert!(twice.is_all_clear() && words(&twice).contains("The two cancel"), "{}", words(&twice));
}

#[test]
fn a_view_matrixs_translation_is_not_the_cameras_position() {
    let text = "extrinsic = np.eye(4)\nextrinsic[:3, :3] = np.array([[0, 0, -1], [0, 1, 0], [1, 0, 0]])\nextrinsic[:3, 3] = [1, 2, 3]\n";
    assert!(
        explain(&format!("{text}position = extrinsic[:3, 3]")).warnings()[0].contains("−Rᵀt = (-3, -2, 1)")
    );
    assert!(explain(&format!("{text}position = np.linalg.inv(extrinsic)[:3, 3]")).warnings().is_empty());
}

#[test]
fn a_three_js_camera_keeps_its_matrix_until_it_is_updated() {
    let text = "const camera = new THREE.PerspectiveCamera(50, 2, 1, 9);\ncamera.aspect = 0.5;\n";
    let stale = explain(text);
    assert!(
        stale.readings[0].aspect == 2.0
            && stale.warnings()[0].contains("stays 2 until `updateProjectionMatrix()`")
    );
    let updated = explain(&format!("{text}camera.updateProjectionMatrix();"));
    assert!(updated.readings[0].aspect == 0.5 && updated.is_all_clear());
}

#[test]
fn slips_around_the_camera_are_found_and_their_cures_are_left_alone() {
    let hlsl = "const char *vs = \"cbuffer C { float4x4 wvp; }; float4 main(float3 p) { return mul(float4(p, 1), wvp); }\";\n\
        XMMATRIX view = XMMatrixLookAtLH(XMVectorSet(0, 1, -5, 0), XMVectorZero(), XMVectorSet(0, 1, 0, 0));\n\
        XMMATRIX proj = XMMatrixPerspectiveFovLH(1.f, 1.5f, 1.f, 50.f);\ncb.wvp = (view * proj);";
    let frames = format!(
        "{GLM}glm::mat4 model(1.0f);\nwhile (!isClosed()) {{\n  ;\n  model = glm::translate(model, glm::vec3(0, 0, -1));\n  draw();\n}}"
    );
    let yaw = "float yaw = -90.0f;\nauto view = glm::lookAt(glm::vec3(0), glm::vec3(cos(yaw), 0, sin(yaw)), glm::vec3(0, 1, 0));";
    for (text, expected, [old, new]) in [
        (hlsl, "HLSL reads a constant buffer by columns", ["= (view", "= XMMatrixTranspose(view"]),
        (&frames, "drifts away", ["  ;", "  model = glm::mat4(1.0f);"]),
        (yaw, "looks like degrees", ["-90.0f", "glm::radians(-90.0f)"]),
    ] {
        assert!(explain(text).warnings().join(" ").contains(expected), "{text}");
        assert_eq!(explain(&text.replace(old, new)).warnings(), [""; 0], "{text}");
    }
}
