<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension id="reasoner" point="org.protege.editor.owl.inference_reasonerfactory">
    <name value="Subsumer"/>
    <class value="subsumer.protege.ReasonerInfo"/>
  </extension>
  <extension id="explanations" point="org.protege.editor.owl.explanation">
    <name value="Subsumer"/>
    <class value="subsumer.protege.Explanations"/>
  </extension>
  <extension id="common" point="org.protege.editor.core.application.EditorKitMenuAction">
    <name value="Common features and definitions..."/>
    <toolTip value="See what classes or individuals have in common, and define a class by it"/>
    <class value="subsumer.protege.CommonFeaturesAction"/>
    <path value="org.protege.editor.owl.menu.tools/SlotS-A"/>
    <editorKitId value="OWLEditorKit"/>
  </extension>
</plugin>
